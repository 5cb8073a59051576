// Puts CSS and Web Animations that have an end on the page's clock. A toast's countdown bar then stands where a person would
// see it, and its `animationend` comes no sooner than a timer of the same length would.
// An animation is held by a playback rate of 0. Unlike `pause()`, that leaves `animation-play-state` to the page.

/** An animation up to this long is a way from one state to the next, and is ended at once. */
const SHORT_ANIMATION_MS = 1000;

/**
 * @typedef {object} ClockedAnimation
 * @property {number} rate The page's own playback rate.
 * @property {boolean} isFrozen See countdowns.js.
 * @property {boolean} [isPaused] Whether the page has paused it.
 */

/** @type {Map<Animation, ClockedAnimation>} */
const clockedAnimations = new Map();

const playbackRate = Object.getOwnPropertyDescriptor(Animation.prototype, 'playbackRate');

/** The count of changes when animations were last looked for. */
let changesAtLastAnimationSearch = -1;
let isAnimationSearchScheduled = false;

/** @param {Animation} animation */
function endTimeOf(animation) {
  return Number(animation.effect?.getComputedTiming().endTime ?? 0);
}

/** Animations that follow the scroll position are left out: they are already the same every time. */
function runningAnimations() {
  return allRoots()
    .flatMap((root) => root.getAnimations())
    .filter((animation) => animation.playState === 'running' && animation.timeline instanceof DocumentTimeline);
}

/** Takes over the animations that have begun since the last search, from their start. */
function clockNewAnimations() {
  changesAtLastAnimationSearch = activity.changes;
  for (const animation of runningAnimations()) {
    const rate = animation.playbackRate;
    if (clockedAnimations.has(animation) || rate === 0 || !Number.isFinite(endTimeOf(animation))) continue;
    playbackRate?.set?.call(animation, 0);
    clockedAnimations.set(animation, { rate, isFrozen: false });
    // How far real time has brought it depends on the machine. A person who records by hand has seen it get there.
    if (!settings.toolbar_style) animation.currentTime = rate > 0 ? 0 : endTimeOf(animation);
  }
}

/** Call before the clock moves, so that an animation starts at the time of the change that caused it. */
function clockAnimationsOfRecentChanges() {
  if (activity.changes !== changesAtLastAnimationSearch) clockNewAnimations();
}

/** Keeps an animation from running in real time while nobody drives the page, as during a slow request. */
function clockAnimationsAtNextFrame() {
  if (isAnimationSearchScheduled || isFirstCaptureVersion || settings.toolbar_style) return;
  isAnimationSearchScheduled = true;
  native.requestAnimationFrame(() => {
    isAnimationSearchScheduled = false;
    clockNewAnimations();
  });
}

/** Gives an animation back to the browser. @param {Animation} animation */
function releaseAnimation(animation) {
  const clocked = clockedAnimations.get(animation);
  clockedAnimations.delete(animation);
  if (clocked) playbackRate?.set?.call(animation, clocked.rate);
}

/**
 * Chromium draws a held animation at its start once a style sheet pauses it, until its time changes.
 * @param {Animation} animation
 */
function redrawAnimation(animation) {
  const time = Number(animation.currentTime);
  animation.currentTime = time + 1;
  animation.effect?.getComputedTiming();
  animation.currentTime = time;
  activity.changes++;
}

/** The clocked animations that move when the clock does, each with the milliseconds that it has left. */
function movingAnimations() {
  const moving = [];
  for (const [animation, clocked] of clockedAnimations) {
    if (['idle', 'finished'].includes(animation.playState) || !Number.isFinite(endTimeOf(animation))) {
      releaseAnimation(animation);
      continue;
    }
    if (animation.playState === 'paused' && !clocked.isPaused) redrawAnimation(animation);
    clocked.isPaused = animation.playState === 'paused';
    if (clocked.isPaused || clocked.isFrozen) continue;
    const { rate } = clocked;
    const time = Number(animation.currentTime);
    moving.push({ animation, rate, left: (rate > 0 ? endTimeOf(animation) - time : time) / Math.abs(rate) });
  }
  return moving;
}

/** When the next animation ends, by the page's clock. */
function nextAnimationEnd() {
  return movingAnimations().reduce((first, { left }) => Math.min(first, clock.now + Math.max(1, Math.ceil(left))), Infinity);
}

/** @param {number} ms */
function moveAnimations(ms) {
  for (const { animation, rate, left } of movingAnimations()) {
    if (left > ms) animation.currentTime = Number(animation.currentTime) + ms * rate;
    else {
      animation.finish();
      // The page hears of the end in the next real frame.
      activity.changes++;
    }
  }
}

/**
 * Ends the animations that last no longer than `longest`, and holds those without an end at their start.
 * Says how many it touched.
 * @param {number} longest
 */
function endAnimationsUpTo(longest) {
  clockNewAnimations();
  const ending = movingAnimations().filter(({ animation, rate }) => endTimeOf(animation) / Math.abs(rate) <= longest);
  for (const { animation } of ending) animation.finish();

  const endless = runningAnimations().filter((animation) => !Number.isFinite(endTimeOf(animation)));
  for (const animation of endless) {
    animation.pause();
    animation.currentTime = 0;
  }
  return ending.length + endless.length;
}

/** Lets the page read and steer its animations as if they ran by themselves. */
function hideAnimationClock() {
  Object.defineProperty(Animation.prototype, 'playbackRate', {
    ...playbackRate,
    get() {
      return clockedAnimations.get(this)?.rate ?? playbackRate?.get?.call(this);
    },
    set(rate) {
      const clocked = clockedAnimations.get(this);
      if (clocked && Number(rate)) clocked.rate = Number(rate);
      else {
        clockedAnimations.delete(this);
        playbackRate?.set?.call(this, rate);
      }
    },
  });
  for (const name of ['finish', 'reverse', 'updatePlaybackRate']) {
    intercept(Animation.prototype, name, (original, animation) => {
      releaseAnimation(animation);
      return original();
    });
  }
}

if (!isFirstCaptureVersion) {
  hideAnimationClock();
  clock.onMove = moveAnimations;
  for (const type of ['animationstart', 'transitionrun']) addEventListener(type, clockAnimationsAtNextFrame, true);
  intercept(Element.prototype, 'animate', (original) => {
    activity.changes++;
    clockAnimationsAtNextFrame();
    return original();
  });
}
