// What an ignored region holds: text or a box. Its pixels are not compared, but a clone must still have the like of it there.

/** @typedef {{ element: Element, node?: Text, box: Box }} Line */

const MEDIA = 'img, svg, canvas, video, iframe, object, embed';

/** @param {Element} element */
function isShown(element) {
  return isVisible(element) && element.checkVisibility({ opacityProperty: true });
}

/** Whether it draws anything besides text. @param {Element} element */
function paints(element) {
  if (element.matches(MEDIA)) return true;
  const { backgroundColor, backgroundImage, borderWidth, boxShadow } = getComputedStyle(element);
  return backgroundColor !== 'rgba(0, 0, 0, 0)' || backgroundImage !== 'none' || borderWidth !== '0px' || boxShadow !== 'none';
}

/** @param {Box} a @param {Box} b */
function sharedArea(a, b) {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

/** @param {Box} box */
function areaOf(box) {
  return box.width * box.height;
}

/** @param {Box} area */
function shownElementsMeeting(area) {
  return drawnElements().filter((element) => sharedArea(element.getBoundingClientRect(), area) > 0 && isShown(element));
}

/** Each line of the elements' own text. A field's value counts as one. @param {Element[]} elements @returns {Line[]} */
function linesOf(elements) {
  const range = document.createRange();
  return elements.flatMap(
    /** @returns {Line[]} */ (element) => {
      if (element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement)
        return element.value ? [{ element, box: boxOf(element) }] : [];
      return drawnChildren(element).flatMap((node) => {
        if (!(node instanceof Text) || !tidy(node.data)) return [];
        range.selectNodeContents(node);
        return [...range.getClientRects()].map(({ x, y, width, height }) => ({ element, node, box: { x, y, width, height } }));
      });
    },
  );
}

/**
 * Measures the page as it would be with more text in some lines, and puts it back before anything is drawn.
 * @template T
 * @param {Line[]} lines
 * @param {string} more
 * @param {() => T} measure
 */
function withLongerText(lines, more, measure) {
  const nodes = new Set(lines.flatMap(({ node }) => node ?? []));
  for (const node of nodes) node.appendData(more);
  const result = measure();
  for (const node of nodes) node.deleteData(node.length - more.length, more.length);
  return result;
}

/** @param {number} expected @param {number} actual @param {number} least @param {number} share */
function isAbout(expected, actual, least, share) {
  return Math.abs(expected - actual) <= Math.max(least, expected * share);
}

/** @param {Box} expected @param {Box} actual */
function isSameSize(expected, actual) {
  return isAbout(expected.width, actual.width, 4, 0.05) && isAbout(expected.height, actual.height, 4, 0.05);
}

/**
 * An element that grows with its text counts as text, so that longer text is no fault.
 * @param {Element} element
 * @returns {RegionContent | null}
 */
function contentOf(element) {
  const bounds = boxOf(element);
  const inside = drawnElements(element).filter(isShown);
  const lines = element.matches(MEDIA) ? [] : linesOf(inside);
  const keepsSize = () => withLongerText(lines, ' 0000'.repeat(80), () => isSameSize(bounds, boxOf(element)));
  if (inside.some(paints) && keepsSize()) return { kind: 'box', bounds };
  return lines.length ? { kind: 'text', bounds: lines[0].box } : null;
}

expose({
  /** What the element with this box holds. @param {Box} box */
  contentAt(box) {
    const element = shownElementsMeeting(box).findLast((candidate) => overlapOf(box, boxOf(candidate)) > 0.99);
    return element ? contentOf(element) : null;
  },

  /** Whether this page has the like of it there, and otherwise the box of what it has. @param {RegionContent} content */
  matchContent({ kind, bounds }) {
    const elements = shownElementsMeeting(bounds);
    // Neighbours touch the box too, and what lies behind it is far larger.
    const liesThere = (/** @type {Box} */ box) => sharedArea(box, bounds) >= 0.3 * Math.min(areaOf(box), areaOf(bounds));
    const boxes =
      kind === 'text'
        ? linesOf(elements)
            .map(({ box }) => box)
            .filter(liesThere)
        : elements
            .filter((element) => overlapOf(bounds, boxOf(element)) > 0.15 && drawnElements(element).filter(isShown).some(paints))
            .map(boxOf)
            .filter(liesThere);
    return {
      fits: boxes.some((box) => (kind === 'text' ? isAbout(bounds.height, box.height, 2, 0.15) : isSameSize(bounds, box))),
      nearest: boxes.sort((a, b) => overlapOf(bounds, b) - overlapOf(bounds, a)).at(0),
    };
  },
});
