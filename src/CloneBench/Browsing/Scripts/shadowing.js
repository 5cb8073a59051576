// Keeps the names that a page chooses from hiding the browser's own, for all of our scripts. A page can hide three things:
//
// - A global, with `const innerWidth = 500` or `function Map() {}`. Our scripts look in `builtIns` first.
// - A member of the document, with <img name="body">. On such a page, our `document` is a stand-in that ignores the image.
// - A member of a form, with <input name="children">. The functions of tree.js give a stand-in for such a form. An element
//   that comes from the DOM itself and may be a form, such as a parentElement or an event's target, needs unshadowed().

/** Globals that our scripts use and that a page may replace. Date and the timers are left out: clock.js replaces them. */
const PROTECTED_GLOBALS = `
  Animation Array ArrayBuffer Blob Boolean CSS CSSGroupingRule CSSStyleRule CSSStyleSheet ClipboardEvent Comment DataTransfer
  Document DocumentTimeline DragEvent Element Error Event File FontFace HTMLAnchorElement HTMLButtonElement HTMLElement
  HTMLFormElement HTMLIFrameElement HTMLImageElement HTMLInputElement HTMLLabelElement HTMLSelectElement HTMLSlotElement
  HTMLTextAreaElement HTMLVideoElement Image JSON KeyframeEffect Map Math MouseEvent Node Number Object OffscreenCanvas Promise
  Proxy Range Reflect Request Response SVGElement SVGSVGElement Set ShadowRoot String Text TextDecoder URL WeakMap WeakRef
  WeakSet XMLSerializer
  addEventListener devicePixelRatio getComputedStyle getSelection history innerHeight innerWidth navigator opener
  parseFloat parseInt performance removeEventListener scrollBy scrollTo scrollX scrollY visualViewport`
  .trim()
  .split(/\s+/);

/** Many forms have fields with these names, so they get no stand-in. Read these with getAttribute. */
const COMMON_FIELD_NAMES = new Set(['id', 'title', 'role', 'lang', 'dir']);

const { get: readFormFields } = /** @type {{ get: () => Element[] }} */ (
  Object.getOwnPropertyDescriptor(HTMLFormElement.prototype, 'elements')
);

/** @type {WeakMap<Node, Node>} */
const standInOfNode = new WeakMap();
/** @type {WeakMap<object, Node>} */
const nodeOfStandIn = new WeakMap();
/** Which nodes have a hidden member. It is kept only until the running script ends. @type {Map<Node, boolean>} */
const knownShadowing = new Map();

/**
 * The value itself, or a stand-in with the browser's own members if it is a form or a document that has some hidden.
 * @template T
 * @param {T} value
 * @returns {T}
 */
function unshadowed(value) {
  const mayBeShadowed = value instanceof HTMLFormElement || value instanceof Document;
  if (!mayBeShadowed || nodeOfStandIn.has(value)) return value;
  if (!standInOfNode.has(value) && isShadowed(value)) standInOfNode.set(value, makeStandIn(value));
  return /** @type {T} */ (standInOfNode.get(value) ?? value);
}

/** @param {HTMLFormElement | Document} node */
function isShadowed(node) {
  if (knownShadowing.size === 0) Promise.resolve().then(() => knownShadowing.clear());
  if (!knownShadowing.has(node)) knownShadowing.set(node, hiddenMembersOf(node).length > 0);
  return knownShadowing.get(node);
}

/** @param {HTMLFormElement | Document} node */
function hiddenMembersOf(node) {
  if (node instanceof Document) return Object.getOwnPropertyNames(node).filter((name) => name in Document.prototype);
  const named = [...readFormFields.call(node), ...Element.prototype.getElementsByTagName.call(node, 'img')];
  return named
    .flatMap((element) => [element.id, element.getAttribute('name') ?? ''])
    .filter((name) => name in HTMLElement.prototype && !COMMON_FIELD_NAMES.has(name));
}

/** @param {any} value */
function realNodeOf(value) {
  return nodeOfStandIn.get(value) ?? value;
}

/** A proxy that reads members from the node's prototype, where no name of the page's reaches. @param {Node} node */
function makeStandIn(node) {
  acceptStandIns();
  const prototype = Object.getPrototypeOf(node);
  /** @type {(result: unknown) => unknown} */
  const passOn = (result) => (Array.isArray(result) ? result.map(unshadowed) : unshadowed(result));
  const standIn = new Proxy(node, {
    get(_, name) {
      const member = name === 'location' ? Reflect.get(node, name) : Reflect.get(prototype, name, node);
      if (typeof member !== 'function' || name === 'constructor') return passOn(member);
      return (/** @type {unknown[]} */ ...args) => passOn(member.apply(node, args.map(realNodeOf)));
    },
    set: (_, name, value) => Reflect.set(prototype, name, value, node),
  });
  nodeOfStandIn.set(standIn, node);
  return standIn;
}

let areStandInsAccepted = false;

/** Lets the browser's functions that take a node take a stand-in. A page that hides nothing never comes here. */
function acceptStandIns() {
  if (areStandInsAccepted) return;
  areStandInsAccepted = true;
  /** @type {[object, string[]][]} */
  const takingNodes = [
    [builtIns, ['getComputedStyle']],
    [Node.prototype, ['contains', 'compareDocumentPosition']],
    [Range.prototype, ['selectNode', 'selectNodeContents']],
    [Document.prototype, ['createTreeWalker']],
    [MutationObserver.prototype, ['observe']],
    [IntersectionObserver.prototype, ['observe']],
  ];
  for (const [owner, names] of takingNodes) {
    for (const name of names) {
      intercept(owner, name, (original, _, args) => {
        args[0] = realNodeOf(args[0]);
        return original();
      });
    }
  }
}

function protectGlobals() {
  for (const name of PROTECTED_GLOBALS) {
    const getter = Object.getOwnPropertyDescriptor(window, name)?.get;
    if (getter) {
      Object.defineProperty(builtIns, name, { get: getter.bind(window) });
    } else {
      const value = Reflect.get(window, name);
      builtIns[name] = /^[a-z]/.test(name) ? value?.bind(window) : value;
    }
  }
  // A pop-up keeps its window, and so our scripts, when its first real document replaces the blank one.
  Object.defineProperty(builtIns, 'document', { get: () => unshadowed(window.document) });
}

protectGlobals();
