// Counts what the page does, so that settling can tell when it has stopped.

const activity = {
  /** Changes to the DOM, to a canvas or to a scroll position. */
  changes: 0,
  /** Changes to the DOM alone. */
  domChanges: 0,
  /** Whether a script may have scrolled since the last real frame, and whether that was the first of a series. */
  mayHaveScrolled: false,
  beganScrolling: false,
  /** Things begun that may go to the network. */
  loads: 0,
  /** Work of the browser's that scripts are waiting for, such as reading a body. @type {Set<Promise<unknown>>} */
  awaited: new Set(),
  /** Closed ones too. @type {Set<WeakRef<ShadowRoot>>} */
  shadowRoots: new Set(),
};

const LOADS_SOMETHING = 'img, script[src], link[href], iframe[src]';

const mutations = new MutationObserver((records) => {
  activity.changes += records.length;
  activity.domChanges += records.length;
  if (!isFirstCaptureVersion) rememberChangedElements(records);
  clockAnimationsAtNextFrame();
  const loads = (/** @type {MutationRecord} */ record) =>
    record.attributeName === 'src' ||
    [...record.addedNodes]
      .map(unshadowed)
      .some((node) => node instanceof Element && (node.matches(LOADS_SOMETHING) || node.querySelector(LOADS_SOMETHING)));
  if (records.some(loads)) activity.loads++;
});

/** @type {WeakSet<Node>} */
const watchedRoots = new WeakSet();

/** @param {Document | ShadowRoot} root */
function watchRoot(root) {
  if (watchedRoots.has(root)) return;
  watchedRoots.add(root);
  if (root instanceof ShadowRoot) activity.shadowRoots.add(new WeakRef(root));
  mutations.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
  root.addEventListener('scroll', () => activity.changes++, { capture: true, passive: true });
  if (!isFirstCaptureVersion) root.addEventListener('load', () => activity.changes++, true);
}

/** The document and every shadow root in it. */
function allRoots() {
  /** @type {(Document | ShadowRoot)[]} */
  const roots = [document];
  for (const reference of activity.shadowRoots) {
    const root = reference.deref();
    if (!root) activity.shadowRoots.delete(reference);
    else if (root.isConnected) roots.push(root);
  }
  return roots;
}

/** @param {string} selector */
function inAllRoots(selector) {
  return allRoots().flatMap((root) => [...root.querySelectorAll(selector)].map(unshadowed));
}

/** Shadow roots written in HTML never pass through attachShadow. */
function watchDeclaredRoots() {
  for (const element of drawnElements()) if (element.shadowRoot) watchRoot(element.shadowRoot);
}

/** Scrolls that follow one another within this time, by the page's clock, are one animation. */
const SCROLL_PAUSE_MS = 100;

/**
 * The browser sends a scroll event only with its next real frame, which may come after the clock has run on, or with the
 * screenshot itself. So whatever can scroll asks for a frame.
 */
function watchScriptedScrolls() {
  let lastAt = -Infinity;
  const noteScroll = () => {
    activity.mayHaveScrolled = true;
    activity.beganScrolling ||= clock.now - lastAt > SCROLL_PAUSE_MS;
    lastAt = clock.now;
  };
  for (const owner of [window, Element.prototype]) {
    for (const name of ['scroll', 'scrollTo', 'scrollBy', 'scrollIntoView', 'scrollIntoViewIfNeeded']) {
      intercept(owner, name, (original) => (noteScroll(), original()));
    }
  }
  for (const name of ['scrollTop', 'scrollLeft']) {
    const property = { ...Object.getOwnPropertyDescriptor(Element.prototype, name) };
    intercept(property, 'set', (original) => (noteScroll(), original()));
    Object.defineProperty(Element.prototype, name, property);
  }
  for (const event of ['focusin', 'hashchange']) addEventListener(event, noteScroll, true);
}

function watchActivity() {
  if (!isFirstCaptureVersion) watchScriptedScrolls();
  watchRoot(document);
  document.addEventListener('DOMContentLoaded', watchDeclaredRoots);
  addEventListener('beforeunload', () => activity.loads++);
  intercept(Element.prototype, 'attachShadow', (original) => {
    const root = original();
    watchRoot(root);
    return root;
  });

  /** @type {(owner: unknown, names: string[], counter: 'changes' | 'loads') => void} */
  const count = (owner, names, counter) => {
    for (const name of names) intercept(owner, name, (original) => (activity[counter]++, original()));
  };
  count(window, ['fetch'], 'loads');
  count(XMLHttpRequest.prototype, ['send'], 'loads');
  count(
    CanvasRenderingContext2D.prototype,
    ['clearRect', 'fillRect', 'drawImage', 'putImageData', 'fill', 'stroke', 'fillText'],
    'changes',
  );
  for (const context of ['WebGLRenderingContext', 'WebGL2RenderingContext']) {
    count(Reflect.get(window, context)?.prototype, ['clear', 'drawArrays', 'drawElements'], 'changes');
  }

  followPromises(Response.prototype, ['json', 'text', 'blob', 'arrayBuffer']);
  followPromises(HTMLImageElement.prototype, ['decode']);
  followPromises(window, ['createImageBitmap']);
}

/** Makes the clock wait for the promises that these methods give. @param {unknown} owner @param {string[]} names */
function followPromises(owner, names) {
  for (const name of names) {
    intercept(owner, name, (original) => {
      const done = original().finally(() => activity.awaited.delete(done));
      activity.awaited.add(done);
      return done;
    });
  }
}

watchActivity();
