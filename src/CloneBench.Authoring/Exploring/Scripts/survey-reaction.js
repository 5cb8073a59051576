// Tells whether a page reacted to a move, and what it showed before and after. Nothing is hooked until a watch begins.

/** @type {{ digest: string, entries: string, changes: number, loads: number, signs: number, refusals: number } | undefined} */
let reactionWatch;

/** What the page keeps in the browser, by key. @returns {Record<string, string>} */
function storedByPage() {
  try {
    const cookies = document.cookie
      .split('; ')
      .filter(Boolean)
      .map((cookie) => [cookie.split('=')[0], cookie]);
    const entries = [...Object.entries(localStorage), ...Object.entries(sessionStorage), ...cookies];
    return Object.fromEntries(entries.map(([key, value]) => [key, shorten(value, 2000)]));
  } catch {
    // A sandboxed frame has no storage.
    return {};
  }
}

function shownByPage() {
  const visible = drawnElements().filter(isVisible);
  const root = document.scrollingElement ?? document.documentElement;
  const isComplaint = (/** @type {Element} */ element) =>
    element.ariaInvalid === 'true' ||
    (/error|invalid|danger/i.test(element.getAttribute('class') ?? '') && tidy(element.textContent));
  const worded = visible.filter((element) => !isEditable(element) && ownTextOf(element)).slice(0, 3000);
  // A pane that scrolls sideways takes the overflow that would otherwise widen the page.
  const widths = [root, mainScroller(false)].map((pane) => pane.scrollWidth - pane.clientWidth);
  return {
    lines: worded.map((element) => shorten(ownTextOf(element), 300)),
    overflow: Math.max(...widths),
    complaints: visible.filter(isComplaint).length + (reactionWatch?.refusals ?? 0),
    // FormMoves.cs types this element.
    typed_markup: visible.filter((element) => element.matches('u[title=typed]') && !isEditable(element)).length,
  };
}

{
  const SIGN_EVENTS = ['toggle', 'play', 'pause', 'volumechange', 'ratechange', 'seeking', 'fullscreenchange', 'copy', 'reset'];

  const digest = () =>
    native.stringify([location.href.replace(/#!?$/, ''), storedByPage(), drawnElements().filter(isVisible).map(ownTextOf)]);

  const entries = () =>
    native.stringify(
      inAllRoots('input, textarea, select').map((field) => [Reflect.get(field, 'value'), Reflect.get(field, 'checked')]),
    );

  /** Calls whose effect lies outside the document. @returns {[unknown, string[]][]} */
  const unseenEffects = () => [
    [window, ['alert', 'confirm', 'prompt', 'open', 'print', 'postMessage']],
    [navigator.clipboard, ['write', 'writeText']],
    [navigator.geolocation, ['getCurrentPosition', 'watchPosition']],
    [navigator.mediaDevices, ['getUserMedia']],
    [navigator, ['share', 'sendBeacon']],
    [document, ['execCommand']],
    [history, ['back', 'forward', 'go']],
    [Element.prototype, ['animate', 'requestFullscreen', 'scrollIntoView', 'scrollTo']],
    [window, ['scrollTo', 'scroll']],
    [HTMLElement.prototype, ['click']],
    [HTMLInputElement.prototype, ['showPicker']],
    [HTMLMediaElement.prototype, ['play']],
    [AudioScheduledSourceNode.prototype, ['start']],
    [IDBDatabase.prototype, ['transaction']],
    [WebSocket.prototype, ['send']],
    [Worker.prototype, ['postMessage']],
    [Reflect.get(window, 'Notification'), ['requestPermission']],
  ];

  expose({
    watchForReaction() {
      const shown = shownByPage();
      const watch = (reactionWatch = {
        digest: digest(),
        entries: entries(),
        changes: activity.changes,
        loads: activity.loads,
        signs: 0,
        refusals: 0,
      });
      /** @type {EventTarget[]} */
      let pressed = [];
      let typed = false;
      addEventListener('input', () => (typed = true), true);
      // What comes before the pointer moves is our doing: filling in fields, and scrolling the control into view.
      // A page that answered the typing itself, as a live filter does, has reacted.
      const begin = () =>
        Object.assign(watch, { entries: entries(), changes: typed ? watch.changes : activity.changes, signs: 0 });
      addEventListener('pointermove', begin, { capture: true, once: true });
      addEventListener('pointerdown', (event) => (pressed = event.composedPath()), true);
      addEventListener('focusin', (event) => pressed.includes(event.composedPath()[0]) || watch.signs++, true);
      addEventListener('invalid', () => watch.refusals++, true);
      for (const name of SIGN_EVENTS) addEventListener(name, () => watch.signs++, true);
      for (const [owner, names] of unseenEffects())
        for (const name of names) intercept(owner, name, (original) => (watch.signs++, original()));
      return shown;
    },

    /** A document that was not watched is new, which is a reaction too. */
    hasReacted: () =>
      !reactionWatch ||
      reactionWatch.signs + reactionWatch.refusals > 0 ||
      activity.changes !== reactionWatch.changes ||
      activity.loads !== reactionWatch.loads ||
      digest() !== reactionWatch.digest ||
      entries() !== reactionWatch.entries,
  });
}
