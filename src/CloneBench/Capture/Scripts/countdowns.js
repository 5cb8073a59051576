// Lets time pass for what happens from now on, such as a section that fades in when scrolled to, while what was already
// counting down stands still: a toast does not go, and a carousel does not turn.

/** A timer that repeats faster than this may be watching the scroll position. */
const WATCHING_INTERVAL_MS = 500;

/** The timers that stand still, with the time that each has left. @type {Map<Timer, number> | undefined} */
let frozenTimers;

/** @param {boolean} loopsToo Whether animation frames and fast intervals stand still too. */
function freezeCountdowns(loopsToo) {
  frozenTimers ??= new Map();
  for (const timer of clock.timers.values()) {
    const left = timer.at - clock.now;
    const isLoop = timer.every ? timer.every <= WATCHING_INTERVAL_MS : left <= FRAME_MS;
    if (frozenTimers.has(timer) || (isLoop && !loopsToo)) continue;
    frozenTimers.set(timer, left);
    timer.at = Infinity;
  }
  for (const clocked of clockedAnimations.values()) clocked.isFrozen = true;
}

expose({
  /** @param {{ loops_too: boolean }} request A loop may be a toast's countdown, so loops also stand still while one shows. */
  freezeCountdowns: ({ loops_too }) => freezeCountdowns(loops_too || likelyNotices().length > 0),

  resumeCountdowns() {
    for (const [timer, left] of frozenTimers ?? []) timer.at = clock.now + left;
    frozenTimers = undefined;
    for (const clocked of clockedAnimations.values()) clocked.isFrozen = false;
  },
});
