// Knows what has changed since the last input, to tell whether the screen shows a message that time would take away.

const MAX_RECENT_ELEMENTS = 300;

const SHOWING_ATTRIBUTES = new Set(['class', 'style', 'hidden', 'open']);

const NOTICE = [
  '[role="alert"], [role="status"], [aria-live="polite"], [aria-live="assertive"]',
  ...['toast', 'snack', 'flash', 'notif', 'alert'].map((word) => `[class*="${word}" i], [id*="${word}" i]`),
].join();

const recentChanges = {
  /** Pointer moves, presses and keys that this document has had. */
  inputs: 0,
  /** Elements that were added, rewritten or restyled since the last of them, the latest last. @type {Set<Element>} */
  elements: new Set(),
};

/** @param {MutationRecord[]} records */
function rememberChangedElements(records) {
  if (document.readyState === 'loading') return;
  const { elements } = recentChanges;
  for (const record of records.slice(-MAX_RECENT_ELEMENTS)) {
    if (record.attributeName && !SHOWING_ATTRIBUTES.has(record.attributeName)) continue;
    for (const node of record.type === 'childList' ? record.addedNodes : [record.target]) {
      const element = unshadowed(node instanceof Element ? node : node.parentElement);
      if (element) elements.add(element);
    }
  }
  for (const element of elements) if (elements.size > MAX_RECENT_ELEMENTS || !element.isConnected) elements.delete(element);
}

/** @param {Element} element */
function floatsOverPage(element) {
  return Boolean(closestDrawn(element, (node) => ['fixed', 'absolute'].includes(getComputedStyle(node).position)));
}

/** @param {Element} element */
function showsText(element) {
  const isSeen = element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  // Text for screen readers is put in a box of one pixel.
  return isSeen && element.getBoundingClientRect().height > 1 && isOnScreen(element) && Boolean(tidy(element.textContent));
}

/** Elements that are marked as a message, and new ones that float over the page. */
function likelyNotices() {
  const floating = [...recentChanges.elements].filter(floatsOverPage);
  return [...inAllRoots(NOTICE), ...floating]
    .flatMap((element) => [element, ...element.children])
    .map(unshadowed)
    .filter(showsText);
}

/** Whether letting more time pass for these busy elements could take away something beside them. @param {Element[]} busy */
function showsNoticeBeside(busy) {
  const changedByInput = recentChanges.inputs ? [...recentChanges.elements].filter(showsText) : [];
  const isApart = (/** @type {Element} */ element) => busy.every((other) => !other.contains(element) && !element.contains(other));
  return [...likelyNotices(), ...changedByInput].some(isApart);
}

/** Whether the box covers most of an element that the last input changed. @param {Box} box */
function holdsChangeOfLastInput(box) {
  const changed = recentChanges.inputs ? [...recentChanges.elements].filter(isShown).map(boxOf) : [];
  return changed.some((change) => sharedArea(box, change) >= areaOf(change) / 2);
}

for (const type of ['pointermove', 'pointerdown', 'keydown', 'beforeinput']) {
  addEventListener(
    type,
    (event) => {
      if (!event.isTrusted) return;
      recentChanges.inputs++;
      recentChanges.elements.clear();
    },
    { capture: true, passive: true },
  );
}
