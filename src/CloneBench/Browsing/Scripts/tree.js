// The page as it is drawn: through open shadow roots and slots, with what is visible and what it says.

const NEVER_DRAWN = new Set(['script', 'style', 'noscript', 'template', 'head', 'title', 'meta', 'link', 'defs', 'desc']);

/** @param {Element} element @returns {Node[]} */
function drawnChildren(element) {
  if (element instanceof HTMLSlotElement && element.assignedNodes().length) return element.assignedNodes().map(unshadowed);
  return [...(unshadowed(element).shadowRoot ?? unshadowed(element)).childNodes].map(unshadowed);
}

/** @param {Element} element @returns {Element | null} */
function drawnParent(element) {
  const { assignedSlot, parentElement, parentNode } = unshadowed(element);
  return unshadowed(assignedSlot ?? parentElement ?? (parentNode instanceof ShadowRoot ? parentNode.host : null));
}

/**
 * The element itself or its nearest drawn ancestor that passes the test.
 * @param {Element | null} element
 * @param {(element: Element) => unknown} test
 */
function closestDrawn(element, test) {
  element = unshadowed(element);
  while (element && !test(element)) element = drawnParent(element);
  return element;
}

/** Every element in drawing order, hidden ones too. @param {Element | null} root */
function drawnElements(root = document.documentElement) {
  const elements = [];
  for (let pending = root ? [unshadowed(root)] : [], element; (element = pending.pop());) {
    if (NEVER_DRAWN.has(element.localName)) continue;
    elements.push(element);
    for (const child of drawnChildren(element).reverse()) if (child instanceof Element) pending.push(child);
  }
  return elements;
}

/** @param {Element} element @returns {Box} */
function boxOf(element) {
  const { x, y, width, height } = unshadowed(element).getBoundingClientRect();
  const round = (/** @type {number} */ value) => Math.round(value * 100) / 100;
  return { x: round(x), y: round(y), width: round(width), height: round(height) };
}

/** Transparent elements count, because many controls only fade in under the pointer. @param {Element} element */
function isVisible(element) {
  if (!unshadowed(element).checkVisibility({ visibilityProperty: true })) return false;
  const { width, height } = unshadowed(element).getBoundingClientRect();
  return width > 0 && height > 0;
}

/** @param {Box} box */
function isInViewport({ x, y, width, height }) {
  return x < innerWidth && y < innerHeight && x + width > 0 && y + height > 0;
}

/** The element under a point, inside shadow roots too. @param {Point} point */
function elementAt({ x, y }) {
  let element = unshadowed(document.elementFromPoint(x, y));
  for (let inner; (inner = unshadowed(element?.shadowRoot?.elementFromPoint(x, y))) && inner !== element;) element = inner;
  return element;
}

/** @param {string | null | undefined} text */
function tidy(text) {
  return (text ?? '')
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** @param {string} text @param {number} length */
function shorten(text, length) {
  return text.length > length ? `${text.slice(0, length - 1).trimEnd()}…` : text;
}

/**
 * Makes a function that gives the text an element shows. It remembers subtrees, so it is for one look at the page.
 * @param {(element: Element) => string | undefined} [standIn] What an element below says in place of its contents.
 */
function textReader(standIn) {
  /** @type {Map<Element, string>} */
  const known = new Map();

  /** @param {Element} element @returns {string} */
  function contents(element) {
    let text = known.get(element);
    if (text === undefined) {
      const hasTextChildren = !(element instanceof HTMLTextAreaElement || element instanceof HTMLSelectElement);
      text = hasTextChildren ? drawnChildren(element).map(part).join('') : '';
      if (element instanceof HTMLInputElement && ['button', 'submit', 'reset'].includes(element.type)) text = element.value;
      known.set(element, text);
    }
    return text;
  }

  /** @param {Node} node */
  function part(node) {
    if (node instanceof Text) return node.data;
    if (!(node instanceof Element) || NEVER_DRAWN.has(node.localName)) return '';
    const { display, visibility } = getComputedStyle(node);
    if (display === 'none' || visibility === 'hidden') return '';
    const text = standIn?.(node) ?? contents(node);
    return (display === 'inline' || display === 'contents') && node.localName !== 'br' ? text : ` ${text} `;
  }

  return (/** @type {Element} */ element) => tidy(contents(element));
}

expose({
  /** The box that a frame's document fills, or nothing if the frame is hidden. @param {Element} frame */
  frameContents(frame) {
    if (!isVisible(frame)) return null;
    const { x, y } = frame.getBoundingClientRect();
    const { paddingLeft, paddingTop, width, height } = getComputedStyle(frame);
    return {
      x: x + frame.clientLeft + parseFloat(paddingLeft),
      y: y + frame.clientTop + parseFloat(paddingTop),
      width: parseFloat(width),
      height: parseFloat(height),
    };
  },
});
