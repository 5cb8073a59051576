// One assertion at a time: every agent beside the reference, at the moment that the scrubber points to.

const PLAY_SECONDS = 10;
const scrubber = /** @type {HTMLInputElement} */ (byId('scrubber'));

const gallery = {
  budget: 0,
  /** The times of the snapshots on show, in order. @type {number[]} */
  moments: [],
  /** Each brings one tile to a time. @type {((seconds: number) => void)[]} */
  tiles: [],
  /** Past the budget until the reader moves it, so that a live page follows the newest snapshot. */
  seconds: Infinity,
  timer: 0,
};

/** @param {Exhibit} exhibit */
function exhibitName(exhibit) {
  return exhibit.description || `Assertion ${exhibit.number}`;
}

/** @param {Exhibit} exhibit */
function referenceTile({ reference, full_size, reels }) {
  // Three to a row on a desktop, or four where that leaves fewer gaps.
  const width = reels.length === 3 || reels.length > 5 ? '280px' : '380px';
  const image = h('img', { src: reference, alt: 'The reference screenshot' });
  image.addEventListener('load', () => {
    const sizes = image.naturalWidth < image.naturalHeight ? '--tile: 190px; --widest: 250px' : `--tile: ${width}`;
    byId('stage').style.cssText = `--shape: ${image.naturalWidth} / ${image.naturalHeight}; ${sizes}`;
  });
  return h(
    'figure',
    {},
    h('figcaption', { class: 'row' }, h('b', {}, 'Reference')),
    h('a', { class: 'screen', href: full_size }, reference ? image : h('span', {}, 'The reference is not among the results.')),
  );
}

/** @param {Group} group @param {Reel} reel */
function agentTile(group, reel) {
  const look = lookOf(group, reel.name);
  const [score, image, absence, flag] = [
    h('b'),
    h('img', { alt: `The clone by ${reel.name}` }),
    h('span'),
    badge('bad', 'Flagged'),
  ];
  const screen = h('a', { class: 'screen' }, image, absence);
  const last = reel.frames[reel.frames.length - 1];
  const x = (/** @type {number} */ seconds) => (1000 * seconds) / group.budget_seconds;
  const outline = stairs(reel.frames.map((frame) => [x(frame.seconds), 102 - 100 * (frame.score ?? 0)]));
  const cursor = svg('line', { y2: 102 });
  const count = group.table.find((row) => row.rank && row.name === reel.name)?.trials.length ?? 1;

  gallery.tiles.push((seconds) => {
    const frame = reel.frames.findLast((one) => one.seconds <= seconds) ?? reel.frames[0];
    score.textContent = frame.score === undefined ? '' : showScore(frame.score);
    flag.hidden = !frame.flagged && reel.standing !== 'flagged';
    [image.hidden, absence.hidden] = [!frame.picture, Boolean(frame.picture)];
    absence.textContent = frame.problem ?? 'No screenshot of this step.';
    if (frame.picture) {
      image.src = frame.picture;
      screen.href = (frame === last && reel.full_size) || frame.picture;
    } else {
      screen.removeAttribute('href');
    }
    for (const end of ['x1', 'x2']) cursor.setAttribute(end, String(x(seconds)));
  });
  return h(
    'figure',
    { style: look.style },
    h(
      'figcaption',
      { class: 'row' },
      mark(look),
      h(
        'span',
        { class: 'grow' },
        h('b', {}, reel.name),
        count > 1 && h('span', { class: 'quiet hint' }, ` trial ${reel.trial}, the median of ${count}`),
      ),
      flag,
      canGoOn(reel.standing) && standingBadge(reel.standing),
      score,
    ),
    screen,
    svg(
      'svg',
      { class: 'spark', viewBox: '0 0 1000 102', preserveAspectRatio: 'none', 'aria-hidden': 'true' },
      svg('path', { d: `M0 102L${outline}H${reel.standing === 'ranked' ? 1000 : x(last.seconds)}V102` }),
      cursor,
    ),
  );
}

/** @param {Group} group @param {(place: number) => void} choose */
function showFilmstrip(group, choose) {
  byId('gallery').hidden = !group.exhibits.length;
  fill(
    'filmstrip',
    ...group.exhibits.map((exhibit, place) =>
      h(
        'li',
        {},
        h(
          'button',
          { title: exhibitName(exhibit), click: () => choose(place) },
          exhibit.reference && h('img', { src: exhibit.reference, alt: '', loading: 'lazy' }),
          h('small', {}, exhibitName(exhibit)),
        ),
      ),
    ),
  );
}

/** @param {Group} group @param {number} place */
function showExhibit(group, place) {
  const exhibit = group.exhibits[place];
  if (!exhibit) return;
  byId('filmstrip')
    .querySelectorAll('button')
    .forEach((button, index) => button.setAttribute('aria-current', String(index === place)));
  fill('caption', exhibitName(exhibit));
  fill(
    'exhibit-place',
    `Assertion ${place + 1} of ${group.exhibits.length} · ${exhibit.recording}, screenshot ${exhibit.number}`,
  );
  Object.assign(byId('timelapse'), { hidden: !exhibit.timelapse, href: exhibit.timelapse ?? '' });

  gallery.budget = group.budget_seconds;
  gallery.moments = [0, ...exhibit.reels.flatMap((reel) => reel.frames.map((frame) => frame.seconds)), gallery.budget].sort(
    (a, b) => a - b,
  );
  gallery.tiles = [];
  fill('stage', referenceTile(exhibit), ...exhibit.reels.map((reel) => agentTile(group, reel)));
  scrubber.max = String(gallery.budget);
  scrubTo(gallery.seconds);
}

/** @param {number} seconds */
function scrubTo(seconds) {
  const shown = Math.min(seconds, gallery.budget);
  const words = shown < gallery.budget ? `${showTime(shown)} of ${showTime(gallery.budget)}` : 'Last snapshot';
  gallery.seconds = shown < gallery.budget ? shown : Infinity;
  scrubber.value = String(shown);
  scrubber.setAttribute('aria-valuetext', words);
  fill('clock', words);
  for (const tile of gallery.tiles) tile(shown);
}

function stopPlaying() {
  clearInterval(gallery.timer);
  gallery.timer = 0;
  fill('play', 'Play');
}

byId('play').addEventListener('click', () => {
  if (gallery.timer) return stopPlaying();
  if (gallery.seconds === Infinity) scrubTo(0);
  fill('play', 'Pause');
  gallery.timer = setInterval(() => {
    scrubTo(gallery.seconds + gallery.budget / PLAY_SECONDS / 10);
    if (gallery.seconds === Infinity) stopPlaying();
  }, 100);
});

scrubber.addEventListener('input', () => {
  stopPlaying();
  scrubTo(scrubber.valueAsNumber);
});

// An arrow key goes to the next snapshot, however near or far that is.
scrubber.addEventListener('keydown', (event) => {
  const now = Math.min(gallery.seconds, gallery.budget);
  const [earlier, later] = [
    gallery.moments.findLast((time) => time < now) ?? 0,
    gallery.moments.find((time) => time > now) ?? now,
  ];
  const target = { ArrowLeft: earlier, ArrowDown: earlier, ArrowRight: later, ArrowUp: later }[event.key];
  if (target === undefined || event.altKey || event.metaKey) return;
  event.preventDefault();
  stopPlaying();
  scrubTo(target);
});
