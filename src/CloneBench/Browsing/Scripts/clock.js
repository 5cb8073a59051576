// The page's time stands still until C# moves it. Timers and animation frames then run in order, as fast as they can,
// so an app sees time pass, and a busy machine sees the same frames as an idle one.

const FRAME_MS = 16;

/** @typedef {{ at: number, order: number, depth: number, every?: number, run: () => void }} Timer */

const clock = {
  /** Milliseconds since this document opened. */
  now: 0,
  /** @type {Map<number, Timer>} */
  timers: new Map(),
  lastId: 0,
  lastOrder: 0,
  depth: 0,
  reads: 0,
  /** @type {Moment | undefined} */
  opened: undefined,
  /** Told of each move, before it. @type {((ms: number) => void) | undefined} */
  onMove: undefined,
};

function openingMoment() {
  return (clock.opened ??= window.__clonebenchMoment) ?? { elapsed: 0, seed: 0 };
}

function readClock() {
  // A script that spins until time has passed would otherwise never end.
  if (++clock.reads > 200_000 && clock.reads % 100 === 0) clock.now++;
  return clock.now;
}

function pageTime() {
  return settings.epoch + openingMoment().elapsed + readClock();
}

/** @type {(delay: number, run: () => void, every?: number) => number} */
function schedule(delay, run, every) {
  clock.timers.set(++clock.lastId, { at: clock.now + delay, order: ++clock.lastOrder, depth: clock.depth + 1, every, run });
  return clock.lastId;
}

/**
 * Runs the first timer that is due by `limit`, and says whether there was one.
 * @param {number} limit
 */
function runNextTimer(limit) {
  /** @type {[number, Timer] | undefined} */
  let first;
  for (const [id, timer] of clock.timers) {
    if (timer.at <= limit && (!first || (timer.at - first[1].at || timer.order - first[1].order) < 0)) first = [id, timer];
  }
  if (!first) return false;

  const [id, timer] = first;
  moveClockTo(timer.at);
  if (timer.every) Object.assign(timer, { at: clock.now + timer.every, order: ++clock.lastOrder });
  else clock.timers.delete(id);
  clock.depth = timer.depth;
  try {
    timer.run();
  } catch (error) {
    reportError(error);
  }
  return true;
}

/** When the next timer is due, or Infinity. */
function nextTimerAt() {
  let first = Infinity;
  for (const timer of clock.timers.values()) first = Math.min(first, timer.at);
  return first;
}

/** @param {number} time */
function moveClockTo(time) {
  if (time > clock.now) clock.onMove?.(time - clock.now);
  Object.assign(clock, { now: Math.max(clock.now, time), reads: 0, depth: 0 });
}

function replaceTimers() {
  /** @type {(handler: unknown, args: unknown[]) => () => void} */
  const callback = (handler, args) => () =>
    typeof handler === 'function' ? handler.apply(window, args) : (0, eval)(String(handler));
  /** @type {(delay: unknown) => number} */
  const whole = (delay) => Math.max(0, Number(delay) | 0);
  const untilNextFrame = () => FRAME_MS - (clock.now % FRAME_MS);

  // Browsers slow a chain of timers to 4 ms apart. Without that, a chain of zero delays would hold time still.
  intercept(window, 'setTimeout', (_, __, [handler, delay, ...args]) =>
    schedule(Math.max(whole(delay), clock.depth > 4 ? 4 : 0), callback(handler, args)),
  );
  intercept(window, 'setInterval', (_, __, [handler, delay, ...args]) =>
    schedule(Math.max(whole(delay), 4), callback(handler, args), Math.max(whole(delay), 4)),
  );
  intercept(window, 'requestAnimationFrame', (_, __, [handler]) => schedule(untilNextFrame(), () => handler(clock.now)));
  intercept(window, 'requestIdleCallback', (_, __, [handler]) => {
    let left = 50;
    return schedule(untilNextFrame(), () => handler({ didTimeout: false, timeRemaining: () => Math.max(0, (left -= 0.25)) }));
  });
  for (const name of ['clearTimeout', 'clearInterval', 'cancelAnimationFrame', 'cancelIdleCallback']) {
    intercept(window, name, (_, __, [id]) => void clock.timers.delete(Number(id)));
  }
}

function replaceReadings() {
  const RealDate = Date;
  intercept(RealDate, 'now', pageTime);
  window.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    construct: (target, args, derived) => Reflect.construct(target, args.length ? args : [pageTime()], derived),
    apply: () => new RealDate(pageTime()).toString(),
  });
  intercept(Performance.prototype, 'now', readClock);
  Object.defineProperty(Performance.prototype, 'timeOrigin', { get: () => settings.epoch + openingMoment().elapsed });
  Object.defineProperty(DocumentTimeline.prototype, 'currentTime', { get: readClock, configurable: true });
  // Vue 2 drops events that seem older than their listener.
  Object.defineProperty(Event.prototype, 'timeStamp', { get: readClock });

  const formats = Intl.DateTimeFormat.prototype;
  const format = Object.getOwnPropertyDescriptor(formats, 'format')?.get;
  Object.defineProperty(formats, 'format', {
    get() {
      const bound = format?.call(this);
      return (/** @type {unknown} */ date = pageTime()) => bound(date);
    },
  });
  intercept(formats, 'formatToParts', (original, _, args) => {
    if (args[0] === undefined) args[0] = pageTime();
    return original();
  });

  const temporal = Reflect.get(window, 'Temporal');
  const instant = () => temporal.Instant.fromEpochMilliseconds(pageTime());
  const zoned = (/** @type {string | undefined} */ zone) => instant().toZonedDateTimeISO(zone ?? temporal.Now.timeZoneId());
  intercept(temporal?.Now, 'instant', instant);
  intercept(temporal?.Now, 'zonedDateTimeISO', (_, __, [zone]) => zoned(zone));
  intercept(temporal?.Now, 'plainDateTimeISO', (_, __, [zone]) => zoned(zone).toPlainDateTime());
  intercept(temporal?.Now, 'plainDateISO', (_, __, [zone]) => zoned(zone).toPlainDate());
  intercept(temporal?.Now, 'plainTimeISO', (_, __, [zone]) => zoned(zone).toPlainTime());
}

// The cookie jar keeps real time, where a cookie that ends "tomorrow" by the page's clock may have ended long ago.
function shiftCookieExpiry() {
  const cookie = Object.getOwnPropertyDescriptor(Document.prototype, 'cookie');
  Object.defineProperty(Document.prototype, 'cookie', {
    ...cookie,
    set(text) {
      const shifted = String(text).replace(/(;\s*expires=)([^;]+)/i, (whole, key, date) => {
        const end = Date.parse(date);
        return Number.isNaN(end) ? whole : key + new Date(Math.max(0, end - pageTime() + native.wallClock())).toUTCString();
      });
      cookie?.set?.call(this, shifted);
    },
  });
}

replaceTimers();
replaceReadings();
shiftCookieExpiry();
