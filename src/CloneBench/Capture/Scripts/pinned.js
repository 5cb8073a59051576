// Makes the screens of a full-page capture fit together: what is fixed or sticky shows once, and what fades in with the scroll
// position shows whole. All of it is done with style sheets and timing, so no observer of the page's sees a change.

/** How far a shadow may reach beyond its element. */
const SHADOW_MARGIN = 16;

/** Our style sheets, by their purpose and their root. @type {Map<string, Map<Document | ShadowRoot, CSSStyleSheet>>} */
const captureSheets = new Map();

/** The elements that are hidden or put back in place at present. @type {Element[]} */
let unpinnedElements = [];

/**
 * Animations that follow an element through the viewport, with their own easing.
 * @type {Map<AnimationEffect, string | undefined>}
 */
const revealedEffects = new Map();

/**
 * Replaces our rules for one purpose. Important rules in a layer beat the page's own important rules.
 * @param {string} purpose
 * @param {(root: Document | ShadowRoot) => string} rulesFor
 */
function setCaptureRules(purpose, rulesFor) {
  const earlier = captureSheets.get(purpose) ?? new Map();
  const sheets = new Map();
  for (const root of new Set([...earlier.keys(), ...allRoots()])) {
    const [rules, old] = [rulesFor(root), earlier.get(root)];
    if (!rules && !old) continue;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(`@layer clonebench { ${rules} }`);
    const others = root.adoptedStyleSheets.filter((/** @type {CSSStyleSheet} */ other) => other !== old);
    root.adoptedStyleSheets = rules ? [...others, sheet] : others;
    if (rules) sheets.set(root, sheet);
  }
  captureSheets.set(purpose, sheets);
}

/** A selector for this element alone, within its document or shadow root. @param {Element} element */
function pathInRoot(element) {
  const steps = [];
  for (let node = /** @type {Element | null} */ (element); node; node = unshadowed(node.parentElement)) {
    let position = 1;
    for (let sibling = node.previousElementSibling; sibling; sibling = unshadowed(sibling).previousElementSibling) position++;
    steps.unshift(node === document.documentElement ? ':root' : `:nth-child(${position})`);
  }
  return (element.getRootNode() instanceof Document ? steps : [':host', ...steps]).join(' > ');
}

/** @param {Element[]} elements @param {(element: Element) => string} declarationsFor */
function styleElements(elements, declarationsFor) {
  setCaptureRules('pinned', (root) =>
    elements
      .filter((element) => unshadowed(element.getRootNode()) === root)
      .map(
        (element) =>
          `${pathInRoot(element)}, ${pathInRoot(element)}::backdrop { transition: none !important; ${declarationsFor(element)} }`,
      )
      .join('\n'),
  );
}

/** @param {Element} element @param {Element} ancestor */
function isDrawnWithin(element, ancestor) {
  return Boolean(closestDrawn(element, (node) => node === ancestor));
}

/** What a sticky element sticks to. @param {Element} element */
function stickyScrollerOf(element) {
  const root = document.documentElement;
  const belongsToWindow = (/** @type {Element} */ node) =>
    node === root || (node === document.body && getComputedStyle(root).overflow === 'visible');
  const scrolls = (/** @type {Element} */ node) =>
    !belongsToWindow(node) && /auto|scroll|hidden/.test(getComputedStyle(node).overflow);
  return closestDrawn(drawnParent(element), scrolls) ?? windowScroller();
}

/**
 * A backdrop, or a wrapper in which a script slides the whole page. Either belongs on every screen.
 * @param {Element} element
 * @param {Element} scroller
 */
function belongsOnEveryScreen(element, scroller) {
  const port = scrollportOf(scroller);
  if (sharedArea(boxOf(element), port) < 0.9 * areaOf(port)) return false;
  if (element.scrollHeight >= 0.9 * scroller.scrollHeight && element.scrollHeight > 1.1 * port.height) return true;
  const layer = parseInt(getComputedStyle(element).zIndex, 10) || 0;
  if (layer !== 0) return layer < 0;
  const isPaintedOver = (/** @type {Element} */ other) => !['static', 'fixed'].includes(getComputedStyle(other).position);
  for (let later = element.nextElementSibling; later; later = unshadowed(later).nextElementSibling)
    if (isPaintedOver(later)) return true;
  return false;
}

/**
 * Whether the element stays where it is on the screen while the scroller moves.
 * @param {Element} element
 * @param {Element} scroller
 */
function staysOnScreen(element, scroller) {
  const { position } = getComputedStyle(element);
  if (position === 'sticky' && isDrawnWithin(element, scroller)) return stickyScrollerOf(element) === scroller;
  if (!['fixed', 'absolute', 'sticky'].includes(position) || isDrawnWithin(scroller, element)) return false;

  // An ancestor with a transform holds a fixed element, and is then its `offsetParent`.
  const holder =
    element instanceof HTMLElement ? unshadowed(element.offsetParent) : position === 'fixed' ? null : drawnParent(element);
  const movesAlong =
    scroller === windowScroller() ? position !== 'fixed' || Boolean(holder) : Boolean(holder && isDrawnWithin(holder, scroller));
  return !movesAlong && !belongsOnEveryScreen(element, scroller);
}

/** @param {Element} scroller */
function pinnedElements(scroller) {
  return inAllRoots('*').filter((element) => staysOnScreen(element, scroller) && element.checkVisibility());
}

/**
 * Remembers which sticky elements the first screen shows whole, and gives the boxes of all that is pinned there.
 * @param {ScrollTour} tour
 */
function notePinnedElements(tour) {
  const port = scrollportOf(tour.scroller);
  const pinned = pinnedElements(tour.scroller);
  tour.stickyOnFirstScreen = new Set(
    pinned.filter((element) => boxOf(element).y + boxOf(element).height <= port.y + port.height + 1),
  );

  const drawn = pinned.flatMap((element) => drawnElements(element)).filter((element) => isShown(element) && isOnScreen(element));
  const boxes = drawn.filter((element) => paints(element) || ownTextOf(element)).map(boxOf);
  if (inAllRoots(':modal').length) boxes.push(port);
  const margin = SHADOW_MARGIN;
  return boxes.map(({ x, y, width, height }) => ({
    x: x - margin,
    y: y - margin,
    width: width + 2 * margin,
    height: height + 2 * margin,
  }));
}

/** Hides what the first screen has shown, and puts other sticky elements where they lie in the page. @param {ScrollTour} tour */
function hidePinnedElements({ scroller, stickyOnFirstScreen }) {
  unpinnedElements = pinnedElements(scroller);
  const isSticky = (/** @type {Element} */ element) => getComputedStyle(element).position === 'sticky';
  const inPlace = new Set(unpinnedElements.filter((element) => isSticky(element) && !stickyOnFirstScreen.has(element)));
  styleElements(unpinnedElements, (element) =>
    inPlace.has(element) ? 'top: auto !important; bottom: auto !important' : 'opacity: 0 !important',
  );
}

function showPinnedElements() {
  if (!unpinnedElements.length) return;
  // In two steps, so that coming back starts no transition.
  styleElements(unpinnedElements, () => '');
  for (const element of unpinnedElements) element.checkVisibility();
  unpinnedElements = [];
  setCaptureRules('pinned', () => '');
}

/** Holds each animation with a `view()` timeline at the last keyframe at which its element is most opaque. */
function revealScrollAnimations() {
  const ViewTimeline = Reflect.get(window, 'ViewTimeline');
  for (const { timeline, effect } of allRoots().flatMap((root) => root.getAnimations())) {
    if (
      !ViewTimeline ||
      !(timeline instanceof ViewTimeline) ||
      !(effect instanceof KeyframeEffect) ||
      revealedEffects.has(effect)
    )
      continue;
    const keyframes = effect.getKeyframes().filter(({ computedOffset }) => computedOffset >= 0 && computedOffset <= 1);
    const opacities = keyframes.map(({ opacity }) => Number(opacity ?? 1));
    const progress = keyframes[opacities.lastIndexOf(Math.max(...opacities))]?.computedOffset ?? 1;
    revealedEffects.set(effect, effect.getTiming().easing);
    effect.updateTiming({ easing: `linear(${progress}, ${progress})` });
  }
}

function restoreScrollAnimations() {
  for (const [effect, easing] of revealedEffects) effect.updateTiming({ easing });
  revealedEffects.clear();
}
