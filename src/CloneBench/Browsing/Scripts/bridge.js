// The one global that C# calls through. It comes first in the bundle, before any page script can replace a built-in.

/** Recordings of capture version 1 are replayed as they were made. */
const isFirstCaptureVersion = settings.capture_version === 1;

const native = {
  now: performance.now.bind(performance),
  wallClock: Date.now,
  setTimeout: window.setTimeout.bind(window),
  clearTimeout: window.clearTimeout.bind(window),
  requestAnimationFrame: window.requestAnimationFrame.bind(window),
  parse: JSON.parse,
  stringify: JSON.stringify,
};

/** @type {Record<string, (argument: any) => unknown>} */
const exposed = {};

/**
 * Makes functions callable from C#. Each takes one JSON value or an element, and returns JSON or a promise of it.
 * @param {Record<string, (argument: any) => unknown>} functions
 */
function expose(functions) {
  Object.assign(exposed, functions);
}

Object.defineProperty(window, '__clonebench', {
  value: Object.freeze({
    /** @type {(name: string, argument: string | Element) => Promise<string>} */
    async call(name, argument) {
      try {
        const result = await exposed[name](typeof argument === 'string' ? native.parse(argument) : argument);
        // Text cut in the middle of an emoji is not JSON that .NET reads.
        return native.stringify(result ?? null, (_, value) => (typeof value === 'string' ? value.toWellFormed() : value));
      } catch (error) {
        // A rejection would look like a page that went away, which is ordinary. This is a fault, so PageScript.cs must know.
        return `!${error instanceof Error ? error.stack : error}`.toWellFormed();
      }
    },
  }),
});

/**
 * Replaces a method with one that is given the original to call.
 * @param {any} owner
 * @param {string} name
 * @param {(original: () => any, self: any, args: any[]) => unknown} replacement
 */
function intercept(owner, name, replacement) {
  if (typeof owner?.[name] !== 'function') return;
  owner[name] = new Proxy(owner[name], {
    apply: (original, self, args) => replacement(() => Reflect.apply(original, self, args), self, args),
  });
}
