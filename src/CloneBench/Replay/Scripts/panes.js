// Finds the parts of a page that scroll on their own, such as a sidebar.

/** Anything smaller is a control, such as a text area. */
const SMALLEST_PANE = 64;

/** What people call a pane, and the signs of one in a tag, role, id, class or label. @type {[RegExp, RegExp][]} */
const PANE_KINDS = [
  [/side|nav|rail|drawer/, /side|nav|rail|drawer|complementary/],
  [/menu|drop/, /menu|drop|listbox|popover/],
  [/dialog|modal|pop/, /dialog|modal|pop/],
];

/** Where each pane stood when the panes were last listed. @type {WeakMap<Element, number>} */
const lastPaneTops = new WeakMap();

/** The part of the screen in which a pane shows its content. @param {Element} pane @returns {Box} */
function screenPartOf(pane) {
  const corner = pane === document.scrollingElement ? { x: 0, y: 0 } : pane.getBoundingClientRect();
  const [x, y] = [Math.max(0, corner.x), Math.max(0, corner.y)];
  const right = Math.min(innerWidth, corner.x + pane.clientWidth);
  const bottom = Math.min(innerHeight, corner.y + pane.clientHeight);
  return { x, y, width: right - x, height: bottom - y };
}

/** Whether a pane has more below or above. Some show their scrollbar only under the pointer. @param {Element} element */
function isInnerPane(element) {
  if (element === document.scrollingElement || element.scrollHeight - element.clientHeight <= 1) return false;
  const { overflowY, scrollbarGutter } = getComputedStyle(element);
  const scrolls = /auto|scroll/.test(overflowY) || (overflowY === 'hidden' && scrollbarGutter.startsWith('stable'));
  if (!scrolls || !isOnScreen(element)) return false;
  const { width, height } = screenPartOf(element);
  return Math.min(width, height) >= SMALLEST_PANE;
}

/** What the markup of a pane and its nearest ancestors says of it. @param {Element} pane */
function signsOfPane(pane) {
  const parent = drawnParent(pane);
  const holders = [pane, parent, parent && drawnParent(parent)].filter((node) => node && node !== document.body);
  const signs = holders.flatMap((node) => [
    node?.localName,
    ...['role', 'id', 'class', 'aria-label'].map((name) => node?.getAttribute(name)),
  ]);
  return [...signs, pane.querySelector('h1, h2, h3, h4')?.textContent].join(' ').toLowerCase();
}

/** How well a pane fits words such as "left sidebar". It does not fit at 0. @param {Element} pane @param {string} name */
function fitOfPane(pane, name) {
  const box = screenPartOf(pane);
  const centre = (box.x + box.width / 2) / innerWidth;
  const side = centre < 0.4 ? 'left' : centre > 0.6 ? 'right' : null;
  const namedSide = /\b(left|right)\b/.exec(name)?.[1];
  if (namedSide && namedSide !== side) return 0;

  const signs = signsOfPane(pane);
  const isOfKind = PANE_KINDS.some(([said, sign]) => said.test(name) && sign.test(signs));
  const sharedWords = name.split(/\s+/).filter((word) => word.length > 3 && signs.includes(word)).length;
  const isNarrow = box.width < 0.5 * innerWidth;
  const isWhereSaid = Boolean(side) && (Boolean(namedSide) || (isNarrow && PANE_KINDS[0][0].test(name)));
  return 2 * Number(isWhereSaid) + 2 * Number(isOfKind) + 2 * sharedWords + Number(isNarrow && !/side|nav/.test(name));
}

expose({
  /** The index of the pane that fits a name best, or nothing. @param {string} name */
  findPane(name) {
    const fits = drawnElements()
      .filter(isInnerPane)
      .map((pane) => ({ pane, fit: fitOfPane(pane, name.toLowerCase()) }));
    const best = fits.sort((a, b) => b.fit - a.fit).at(0);
    return best?.fit ? foundElements.push(best.pane) - 1 : null;
  },

  /** ListedPane in PaneAligner.cs, for the window and each inner pane. */
  listPanes() {
    const page = document.scrollingElement;
    const panes = [...drawnElements().filter(isInnerPane), ...(page && canScroll(page, false) ? [page] : [])];
    return panes.map((pane) => {
      const hasMoved = pane.scrollTop !== 0 && pane.scrollTop !== (lastPaneTops.get(pane) ?? pane.scrollTop);
      lastPaneTops.set(pane, pane.scrollTop);
      return { index: foundElements.push(pane) - 1, box: screenPartOf(pane), has_moved: hasMoved, is_window: pane === page };
    });
  },
});
