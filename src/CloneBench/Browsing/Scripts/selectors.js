// Finding elements by selector, and writing a short selector for one.

/**
 * CSS is tried in the document and in every open shadow root; `a >>> b` steps into one; `xpath=` or a slash starts an XPath.
 * @param {string} selector
 * @param {Document | ShadowRoot | Element} scope
 * @returns {Element[]}
 */
function queryAll(selector, scope = document) {
  try {
    if (/^(xpath=|\(?\/)/.test(selector)) {
      const found = document.evaluate(selector.replace(/^xpath=/, ''), document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
      return Array.from({ length: found.snapshotLength }, (_, i) => unshadowed(found.snapshotItem(i))).filter(
        (node) => node instanceof Element,
      );
    }
    const [first, ...rest] = selector.replace(/^css=/, '').split('>>>');
    const matching = (/** @type {string} */ css) => [...scope.querySelectorAll(css)].map(unshadowed);
    const hosts = [...(scope instanceof Element ? [scope] : []), ...matching('*')];
    const here = [...matching(first), ...hosts.flatMap((host) => (host.shadowRoot ? queryAll(first, host.shadowRoot) : []))];
    return rest.length ? here.flatMap((element) => queryAll(rest.join('>>>'), element)) : here;
  } catch {
    // Cloning Bench wrote selectors that are not valid CSS. They match nothing.
    return [];
  }
}

/** Makes a function that gives a selector matching one element alone within its root. It is for one look at the page. */
function selectorWriter() {
  /** @type {Map<Element, string>} */
  const known = new Map();

  /** @param {Element} element @returns {string} */
  function write(element) {
    const root = /** @type {Document | ShadowRoot} */ (unshadowed(element.getRootNode()));
    const isUnique = (/** @type {string} */ selector) => root.querySelectorAll(selector).length === 1;
    const id = element.getAttribute('id');
    if (id && isUnique(`#${CSS.escape(id)}`)) return `#${CSS.escape(id)}`;

    const own =
      CSS.escape(element.localName) +
      [...element.classList]
        .slice(0, 2)
        .map((name) => `.${CSS.escape(name)}`)
        .join('');
    const siblings = [...(unshadowed(element.parentNode)?.children ?? [])].map(unshadowed);
    const hasTwin = siblings.some((sibling) => sibling !== element && sibling.matches(own));
    if (!hasTwin && isUnique(own)) return own;
    const step = hasTwin ? `${own}:nth-child(${siblings.indexOf(element) + 1})` : own;
    return element.parentElement ? `${selectorOf(element.parentElement)} > ${step}` : step;
  }

  /** @param {Element} element */
  function selectorOf(element) {
    const selector = known.get(element) ?? write(unshadowed(element));
    known.set(element, selector);
    return selector;
  }

  return selectorOf;
}

expose({
  /** The boxes of all visible elements that match. @param {string} selector */
  measureAll: (selector) => queryAll(selector).filter(isVisible).map(boxOf),
});
