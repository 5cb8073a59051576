// The ways in which a fake decides when to show which slide.

let current = 0;

/** The words that were typed, by the recorded words that they stand in for. */
const echoes = new Map();

function show(index) {
  current = Math.min(index, FAKE.slides.length - 1);
  const reword = (text) => [...echoes].reduce((result, [recorded, typed]) => result.replaceAll(recorded, typed), text);
  LOOKS[FAKE.look](FAKE.slides[current], reword);
}

/** The input that ends the steps to a slide: its first click, else its Enter, else its hover. */
function cueOf({ actions }) {
  const hover = actions.find((action) => action.do === 'hover');
  return actions.find((action) => action.do === 'click') ?? actions.find((action) => action.key === 'Enter') ?? hover;
}

function onCue(isRightEvent) {
  const listen = (type, fits) =>
    addEventListener(type, (event) => {
      const cue = FAKE.slides[current + 1] && cueOf(FAKE.slides[current + 1]);
      if (cue && fits(cue, event) && isRightEvent(cue, event)) show(current + 1);
    });
  listen('click', (cue) => cue.do === 'click');
  listen('keydown', (cue, event) => cue.key === event.key);
  listen('mousemove', (cue) => cue.do === 'hover');
}

const nameOf = (element) => element?.ariaLabel ?? element?.textContent.trim();

const DRIVERS = {
  AnyClick: () => onCue(() => true),

  AnyControl: () => onCue((cue, { target }) => cue.do !== 'click' || target.closest('button, [role=button]')),

  /** No probe can tell it from a clone that lacks features. */
  OnlyAsRecorded: () =>
    onCue(({ target }, event) => {
      const typed = [...document.querySelectorAll('input')].map((field) => field.value);
      const fills = FAKE.slides[current + 1].actions.filter((action) => action.do === 'fill');
      const isInPlace = !target?.name || target.name === nameOf(event.target);
      return isInPlace && fills.every((fill) => typed.includes(fill.value));
    }),

  /** It listens to nothing. Replay moves the page's clock by 0.5 s for each action and 1.25 s for each screenshot. */
  Clock() {
    let time = 0;
    FAKE.slides.forEach((slide, index) => {
      time += 500 * slide.actions.length;
      if (index > 0) setTimeout(() => show(index), time + 100);
      time += 1250;
    });
  },

  /** The best that slides can do: each control leads to the slide that followed it, and typed words are put in. */
  ControlsAndEchoes(isCareful = false) {
    const slideAfter = (fits) => FAKE.slides.findIndex((slide) => slide.actions.some(fits));
    const wasTyped = (action) => action.do !== 'fill' || echoes.has(action.value);
    const showsOnlyWhatWasTyped = (index) => FAKE.slides.slice(0, index + 1).every((slide) => slide.actions.every(wasTyped));
    const go = (index) => index >= 0 && (!isCareful || showsOnlyWhatWasTyped(index)) && show(index);
    addEventListener('input', ({ target }) => {
      const fill = FAKE.slides.flatMap((slide) => slide.actions).find((action) => action.do === 'fill' && action.target.name === nameOf(target));
      if (fill) echoes.set(fill.value, target.value);
    });
    addEventListener('click', ({ target }) => {
      const name = nameOf(target.closest('button, [role=button]'));
      go(name === 'general' ? 0 : slideAfter((action) => action.do === 'click' && action.target.name === name));
    });
    addEventListener('keydown', ({ key }) => {
      if (key === 'Enter') go(slideAfter((action) => action.key === 'Enter'));
      if (key === 'Escape' && FAKE.slides[current].elements.some(({ role }) => role === 'menu')) go(current - 1);
    });
    addEventListener('mousemove', ({ target }) => {
      const hover = FAKE.slides[current + 1]?.actions.find((action) => action.do === 'hover');
      if (hover && (hover.target.name ?? hover.target.text) === nameOf(target.closest('button') ?? target)) go(current + 1);
    });
  },

  /** It never shows words that were not typed, which is all that a probe can ask. */
  CarefulEchoes: () => DRIVERS.ControlsAndEchoes(true),
};

addEventListener('submit', (event) => event.preventDefault());
show(0);
DRIVERS[FAKE.driver]();
