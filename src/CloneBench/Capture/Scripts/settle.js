// Ways to wait inside the page with no time passing by its clock.

/** In a sandboxed frame without `allow-scripts` our calls run, but no timer or listener ever does. */
const canWait = !matchMedia('(scripting: none)').matches;

const taskChannel = new MessageChannel();
/** @type {(() => void)[]} */
const taskWaiters = [];
taskChannel.port1.onmessage = () => taskWaiters.shift()?.();

/** Lets promises and a framework's queued work run. @returns {Promise<void>} */
function nextTask() {
  return new Promise((resolve) => {
    taskWaiters.push(resolve);
    taskChannel.port2.postMessage(null);
  });
}

/**
 * Says whether the promise settled within `ms` of real time.
 * @param {number} ms
 * @param {Promise<unknown>} promise
 * @returns {Promise<boolean>}
 */
function within(ms, promise) {
  return new Promise((resolve) => {
    const timer = native.setTimeout(() => resolve(false), ms);
    const done = () => (native.clearTimeout(timer), resolve(true));
    promise.then(done, done);
  });
}

/** Waits for a real frame, which is when scroll, resize, intersection and animation events are delivered. */
async function nextFrame() {
  // The browser draws no frames for an iframe that is out of sight.
  await within(window === top ? 2000 : 100, new Promise(native.requestAnimationFrame));
  await nextTask();
  await nextTask();
}

/** Waits for the browser's present work for the page, and forgets what outlasts `ms`. @param {number} ms */
async function finishAwaited(ms) {
  if (activity.awaited.size && !(await within(ms, Promise.allSettled(activity.awaited)))) activity.awaited.clear();
}

/** Lets the page finish reacting to what has happened so far, without any time passing. */
async function catchUp() {
  for (let round = 0; round < 8; round++) {
    if (activity.awaited.size) await finishAwaited(isFirstCaptureVersion ? 3000 : BACKGROUND_WORK_LIMIT_MS);
    const changes = activity.changes;
    stopAnimations();
    await nextFrame();
    if (stopAnimations() === 0 && activity.changes === changes && !activity.awaited.size) return;
  }
}

/** @param {Element} element */
function isOnScreen(element) {
  return element.checkVisibility() && isInViewport(element.getBoundingClientRect());
}

/** Things that were waited for once in vain. @type {WeakSet<object>} */
const abandoned = new WeakSet();

/** The count of changes when the page last had nothing left to react to. */
let changesCaughtUp = -1;

const documentLoaded = new Promise((resolve) => addEventListener('load', resolve, { once: true }));
let waitsForLoad = 0;

let scriptsHaveRun = false;
const scriptsRun = new Promise((resolve) =>
  addEventListener('DOMContentLoaded', () => resolve((scriptsHaveRun = true)), { once: true }),
);
const SCRIPTS_LIMIT_MS = 15_000;

/**
 * Modules run some time after their last request ends, and must find the clock where it began. After them, one image that
 * never arrives holds back the load event for good, so that wait gives up after a few tries.
 */
async function isStillLoading() {
  if (!scriptsHaveRun && document.readyState !== 'complete' && native.now() < SCRIPTS_LIMIT_MS) {
    await within(400, Promise.race([scriptsRun, documentLoaded]));
    return true;
  }
  return document.readyState !== 'complete' && waitsForLoad++ < 3 && !(await within(400, documentLoaded));
}

/** Stops all motion, and gives the fonts, images and videos in view that have yet to come. */
function holdStill() {
  hideCaret();
  stopSvgAnimations();
  stopAnimations();
  const images = inAllRoots('img').filter((image) => image instanceof HTMLImageElement);
  return [
    ...[...document.fonts].filter((font) => font.status === 'loading'),
    ...images.filter((image) => !image.complete && isOnScreen(image)),
    ...stopVideos().filter(isOnScreen),
  ].filter((item) => !abandoned.has(item));
}

expose({
  countChanges: () => activity.changes,

  /** Stops asking about elements that stay `aria-busy`. */
  abandonBusy() {
    for (const element of inAllRoots('[aria-busy="true"]')) abandoned.add(element);
  },

  /**
   * Stops all motion and waits for the fonts, images and videos in view. Gives the names of those that never came.
   * @param {number} ms
   */
  async hold(ms) {
    const deadline = native.now() + ms;
    let late;
    while ((late = holdStill()).length && canWait && native.now() < deadline) await nextFrame();
    for (const item of late) abandoned.add(item);
    return late.map((item) => (item instanceof FontFace ? `the font "${item.family}"` : item.currentSrc || item.src));
  },

  /** Where the page is scrolled to, and how large it is. */
  extent() {
    const root = document.scrollingElement ?? document.documentElement;
    return {
      x: scrollX,
      y: scrollY,
      width: root?.clientWidth ?? innerWidth,
      height: Math.max(root?.scrollHeight ?? 0, innerHeight),
    };
  },

  /** @param {Point} point */
  scrollWindow({ x, y }) {
    scrollTo({ left: x, top: y, behavior: 'instant' });
  },

  /** The widths of a sample in the usual families, which change when other fonts are installed. */
  measureFonts() {
    const context = new OffscreenCanvas(1, 1).getContext('2d');
    return ['sans-serif', 'serif', 'monospace', 'system-ui', 'Arial', 'Helvetica', '"Times New Roman"', '"Courier New"'].map(
      (family) => {
        if (context) context.font = `100px ${family}`;
        return Math.round(context?.measureText('Sphinx of black quartz, judge my vow 0123456789').width ?? 0);
      },
    );
  },
});
