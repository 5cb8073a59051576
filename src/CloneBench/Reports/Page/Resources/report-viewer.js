// Shows an assertion's images in one of five views, at any zoom, with a finding's element lit.

const ZOOMS = [0.25, 0.5, 1, 2, 4, 8, 16, 32];
const BLINK_MS = 600;

const viewer = {
  view: 'diff',
  /** Screen pixels per image pixel, or nothing to fit the window. @type {number | undefined} */
  zoom: undefined,
  /** Large enough for both images. */
  size: { width: 1280, height: 720 },
  /** @type {AssertionEntry | undefined} */
  assertion: undefined,
};

const panes = () => [...byId('stage').querySelectorAll('.pane')].filter((pane) => pane instanceof HTMLElement);
const mixInput = /** @type {HTMLInputElement} */ (byId('mix'));

/** @param {AssertionEntry} assertion @param {string} view */
function showImages(assertion, view) {
  const [left, top] = [panes()[0]?.scrollLeft, panes()[0]?.scrollTop];
  const shown = assertion.subject_path ? view : 'side';
  Object.assign(viewer, { assertion, view });
  /** @type {(source: string | undefined, alt: string) => HTMLElement} */
  const layer = (src, alt) => h('div', { class: 'layer' }, h('img', { src, alt, draggable: 'false', load: layOut }));
  /** @type {(shows: string, captions: string[], ...layers: Child[]) => HTMLElement} */
  const figure = (shows, captions, ...layers) =>
    h(
      'figure',
      {},
      h('figcaption', {}, ...captions.map((caption) => h('span', {}, caption))),
      h(
        'div',
        { class: 'pane', tabindex: 0, role: 'group', 'aria-label': captions.join(', ') },
        h('div', { class: 'sheet', 'data-shows': shows }, ...layers),
      ),
    );
  const [original, clone] = [
    layer(assertion.recording_path, 'The original'),
    assertion.subject_path && layer(assertion.subject_path, 'The clone'),
  ];

  if (shown === 'side') {
    fill('stage', figure('original', ['Original'], original), figure('clone', [clone ? 'Clone' : 'Clone: not captured'], clone));
  } else if (shown === 'diff') {
    fill(
      'stage',
      figure('both', ['Clone, red where it differs and cyan where it may'], layer(assertion.diff_path, 'The differences')),
    );
  } else {
    fill('stage', figure('both', ['Original', 'Clone'], original, clone, shown === 'slider' && h('div', { class: 'divider' })));
  }
  byId('viewer').dataset.view = shown;
  mixInput.hidden = shown !== 'slider' && shown !== 'onion';
  byId('pause').hidden = shown !== 'blink';
  for (const radio of byId('views').querySelectorAll('input')) radio.checked = radio.value === shown;
  layOut();
  for (const pane of panes()) {
    pane.scrollTo(left, top);
    listenTo(pane);
  }
}

/** The zoom in force. A tall page fits by its width alone. */
function currentZoom() {
  const { width, height } = viewer.size;
  const byHeight = height > 2.5 * width ? Infinity : (innerHeight * 0.76) / height;
  return viewer.zoom ?? Math.min(1, (panes()[0]?.clientWidth ?? width) / width, byHeight);
}

function layOut() {
  const images = [...byId('stage').querySelectorAll('img')].filter((image) => image.naturalWidth);
  if (images.length) {
    viewer.size = {
      width: Math.max(...images.map((image) => image.naturalWidth)),
      height: Math.max(...images.map((image) => image.naturalHeight)),
    };
  }
  const zoom = currentZoom();
  for (const image of images) image.style.width = `${(100 * image.naturalWidth) / viewer.size.width}%`;
  for (const pane of panes()) {
    const { style } = /** @type {HTMLElement} */ (pane.firstElementChild);
    [style.width, style.height] = [viewer.size.width, viewer.size.height].map((side) => `${Math.floor(side * zoom)}px`);
  }
  const { classList, style } = byId('viewer');
  classList.toggle('zoomed', viewer.zoom !== undefined);
  classList.toggle('pixels', zoom > 1);
  classList.toggle('grid', zoom >= 8);
  style.setProperty('--zoom', `${zoom}px`);
  style.setProperty('--mix', `${mixInput.value}%`);
  fill('zoom-fit', `${viewer.zoom ? '' : 'Fit '}${Math.round(zoom * 100)}%`);
}

/** The image pixel at a spot in the window. @param {HTMLElement} pane @param {{ x: number, y: number }} spot */
function pixelAt(pane, { x, y }) {
  const sheet = /** @type {HTMLElement} */ (pane.firstElementChild).getBoundingClientRect();
  return { x: (x - sheet.x) / currentZoom(), y: (y - sheet.y) / currentZoom() };
}

/**
 * Sets the zoom, with an image pixel in the middle.
 * @param {number | undefined} zoom
 * @param {{ x: number, y: number }} [centre]
 */
function zoomTo(zoom, centre) {
  const { x, y, width, height } = panes()[0].getBoundingClientRect();
  const pixel = centre ?? pixelAt(panes()[0], { x: x + width / 2, y: y + height / 2 });
  viewer.zoom = zoom;
  layOut();
  for (const pane of panes())
    pane.scrollTo(pixel.x * currentZoom() - pane.clientWidth / 2, pixel.y * currentZoom() - pane.clientHeight / 2);
}

/** @param {1 | -1} way @param {{ x: number, y: number }} [centre] */
function stepZoom(way, centre) {
  const now = currentZoom();
  zoomTo(way > 0 ? (ZOOMS.find((zoom) => zoom > now * 1.05) ?? now) : ZOOMS.findLast((zoom) => zoom < now), centre);
}

/** Dragging pans, or moves the divider. A double click zooms in. @param {HTMLElement} pane */
function listenTo(pane) {
  let isDividing = false;
  pane.addEventListener('scroll', () => {
    for (const other of panes().filter((other) => other !== pane)) other.scrollTo(pane.scrollLeft, pane.scrollTop);
  });
  pane.addEventListener('dblclick', (event) => stepZoom(1, pixelAt(pane, event)));
  pane.addEventListener('pointerdown', (event) => {
    isDividing =
      viewer.view === 'slider' && (!viewer.zoom || (event.target instanceof Element && event.target.matches('.divider')));
    if (event.target !== pane) pane.setPointerCapture(event.pointerId);
  });
  pane.addEventListener('pointerleave', () => fill('pointer'));
  pane.addEventListener('pointermove', (event) => {
    const { x, y } = pixelAt(pane, event);
    fill('pointer', `${Math.floor(x)}, ${Math.floor(y)}`);
    if (!pane.hasPointerCapture(event.pointerId)) return;
    if (isDividing) mixInput.value = String(100 - (100 * x) / viewer.size.width);
    else pane.scrollBy(-event.movementX, -event.movementY);
    layOut();
  });
}

/** Lights an element's box on each image, in image pixels. @param {Rectangle} [original] @param {Rectangle} [clone] */
function lightUp(original, clone) {
  for (const old of byId('stage').querySelectorAll('.light')) old.remove();
  for (const sheet of panes().map((pane) => /** @type {HTMLElement} */ (pane.firstElementChild))) {
    // Where one image has no such element, it shows dashed where the other has it.
    const [own, other] = sheet.dataset.shows === 'original' ? [original, clone] : [clone, original];
    for (const [box, kind] of /** @type {const} */ ([
      [own, 'light'],
      [(sheet.dataset.shows === 'both' || !own) && other, 'light other'],
    ])) {
      if (!box) continue;
      const { style } = sheet.appendChild(h('div', { class: kind }));
      [style.left, style.width] = [box.x, box.width].map((length) => `${(100 * length) / viewer.size.width}%`);
      [style.top, style.height] = [box.y, box.height].map((length) => `${(100 * length) / viewer.size.height}%`);
    }
  }
}

mixInput.addEventListener('input', layOut);
addEventListener('resize', layOut);
byId('zoom-in').addEventListener('click', () => stepZoom(1));
byId('zoom-out').addEventListener('click', () => stepZoom(-1));
byId('zoom-fit').addEventListener('click', () => zoomTo(viewer.zoom ? undefined : 1));
byId('pause').addEventListener('click', () => (byId('pause').ariaPressed = String(byId('pause').ariaPressed !== 'true')));
setInterval(
  () => viewer.view === 'blink' && byId('pause').ariaPressed !== 'true' && byId('viewer').classList.toggle('original'),
  BLINK_MS,
);
