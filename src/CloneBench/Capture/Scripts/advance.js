// Moves the page's clock for PageClock.cs. Before each move, all that is under way in real time comes to its end, so the page
// goes through the same states at the same times on every machine.

/** A page that keeps changing gets a real frame this often by its clock, for its observers and its animation events. */
const CATCH_UP_EVERY_MS = 250;

/** How long one call may take before PageClock.cs gets to look at requests, workers and its own limits. */
const CALL_LIMIT_MS = 500;

/** The most real time that one screenshot spends listening for more messages. */
const LISTEN_LIMIT_MS = 4000;

/** The page's time at the last real frame. */
let caughtUpAt = 0;

/** The real time up to which the screenshot that is being prepared may listen. @type {number | undefined} */
let listenLimit;

/**
 * AdvanceRequest in PageClock.cs.
 * @typedef {object} AdvanceRequest
 * @property {number} until Where the clock is to stand, in milliseconds of the session.
 * @property {boolean} disturbed Whether input or an answer may have come since the last call.
 * @property {boolean} for_screenshot
 * @property {string[]} silent_kinds
 */

/** @typedef {'reached' | 'waiting' | 'working'} Progress `waiting` is for something outside the page. */

async function catchUpNow() {
  activity.mayHaveScrolled = activity.beganScrolling = false;
  await catchUp();
  changesCaughtUp = activity.changes;
  caughtUpAt = clock.now;
}

/** @param {number} limit @param {boolean} disturbed @returns {Promise<Progress>} */
async function runClockTo(limit, disturbed) {
  const loads = activity.loads;
  const deadline = native.now() + CALL_LIMIT_MS;
  let mayHaveNews = disturbed;

  for (;;) {
    await finishBackgroundWork();
    if (activity.loads !== loads || channels.hasBusyWorker) return 'waiting';

    const owed = timeOwedToChannels(listenLimit ?? 0);
    const left = deadline - native.now();
    if (owed > 0) {
      if (left <= 0) return 'waiting';
      await nextMessageWithin(Math.min(owed, left));
      mayHaveNews = true;
      continue;
    }
    if (mayHaveNews) {
      await catchUpNow();
      mayHaveNews = false;
      continue;
    }
    if (runNextTimer(clock.now)) {
      if (left <= 0) return 'working';
      continue;
    }

    clockAnimationsOfRecentChanges();
    const next = Math.min(nextTimerAt(), nextAnimationEnd(), limit);
    const isFrameDue = activity.beganScrolling || next >= limit || next - caughtUpAt >= CATCH_UP_EVERY_MS;
    if (isFrameDue && (activity.mayHaveScrolled || activity.changes !== changesCaughtUp)) {
      await catchUpNow();
      if (left <= 0) return 'working';
    } else if (clock.now >= limit) return 'reached';
    else if (!runNextTimer(next)) moveClockTo(next);
    else if (left <= 0) return 'working';
  }
}

/**
 * The clock as recordings of capture version 1 need it.
 * @param {number} limit
 * @param {boolean} disturbed
 * @returns {Promise<Progress>}
 */
async function runTimersTo(limit, disturbed) {
  const loads = activity.loads;
  if (disturbed || activity.changes !== changesCaughtUp) await catchUp();
  changesCaughtUp = activity.changes;
  for (const began = native.now(); activity.loads === loads && native.now() - began < 2000;) {
    if (runNextTimer(limit)) {
      await nextTask();
      continue;
    }
    moveClockTo(limit);
    if (activity.changes !== changesCaughtUp) await catchUp();
    changesCaughtUp = activity.changes;
    return activity.loads === loads ? 'reached' : 'working';
  }
  return 'working';
}

/** @param {AdvanceRequest} request @returns {Promise<Progress>} */
async function advanceClock({ until, disturbed, for_screenshot, silent_kinds }) {
  if (!canWait) return 'reached';
  if (await isStillLoading()) return isFirstCaptureVersion ? 'working' : 'waiting';
  const limit = until - openingMoment().elapsed;
  if (isFirstCaptureVersion) return runTimersTo(limit, disturbed);

  // A pop-up's document takes the place of a blank one without our scripts running again.
  watchRoot(window.document);
  for (const kind of silent_kinds) channels.silentKinds.add(kind);
  listenLimit = for_screenshot ? (listenLimit ?? native.now() + LISTEN_LIMIT_MS) : undefined;
  return runClockTo(limit, disturbed);
}

expose({
  /**
   * Moves the clock towards `until`. It stops early when the page starts a load, so that the answer arrives at the same time
   * by the page's clock however long it takes. The result is FrameReport in PageClock.cs.
   * @param {AdvanceRequest} request
   */
  async advance(request) {
    const changes = activity.changes;
    const progress = await advanceClock(request);
    const busy = canWait
      ? inAllRoots('[aria-busy="true"]').filter((element) => !abandoned.has(element) && isOnScreen(element))
      : [];
    const hasBusyWorker = channels.hasBusyWorker || [...channels.owed].some(({ channel }) => channel.isWorker);
    channels.hasBusyWorker = false;
    return {
      progress,
      changed: activity.changes !== changes,
      busy: busy.length > 0,
      shows_notice: busy.length > 0 && !isFirstCaptureVersion && showsNoticeBeside(busy),
      has_timers: nextTimerAt() < Infinity || nextAnimationEnd() < Infinity,
      is_held: request.for_screenshot && progress === 'reached' && holdStill().length === 0,
      has_busy_worker: hasBusyWorker,
      streams: backgroundWork.streams.splice(0),
      given_up: channels.givenUp.splice(0),
    };
  },

  /** Moves the clock and runs each overdue timer once, without waiting for anything. @param {number} until */
  skipTo(until) {
    moveClockTo(until - openingMoment().elapsed);
    for (let left = clock.timers.size; left > 0 && runNextTimer(clock.now);) left--;
  },

  /** Ends every animation that has an end, and says whether there was one. */
  endAnimations: () => !isFirstCaptureVersion && endAnimationsUpTo(Infinity) > 0,
});
