// Grows the pixels that differed between two visits to what caused them. Next time another digit of the same counter differs.

/** @param {Box[]} boxes @returns {Box} */
function unionOf(boxes) {
  const [x, y] = [Math.min(...boxes.map((box) => box.x)), Math.min(...boxes.map((box) => box.y))];
  return {
    x,
    y,
    width: Math.max(...boxes.map((box) => box.x + box.width)) - x,
    height: Math.max(...boxes.map((box) => box.y + box.height)) - y,
  };
}

/** False for text behind a menu or a dialog. @param {Line} line @param {Box} change */
function isUncovered({ element, box }, change) {
  const middle = (
    /** @type {number} */ start,
    /** @type {number} */ size,
    /** @type {number} */ other,
    /** @type {number} */ otherSize,
  ) => (Math.max(start, other) + Math.min(start + size, other + otherSize)) / 2;
  const hit = elementAt({
    x: middle(box.x, box.width, change.x, change.width),
    y: middle(box.y, box.height, change.y, change.height),
  });
  const holdsText = (/** @type {Element} */ other) => closestDrawn(element, (ancestor) => ancestor === other);
  const isOpaque = (/** @type {Element} */ other) => getComputedStyle(other).backgroundColor.startsWith('rgb(');
  const cover = closestDrawn(hit, (other) => holdsText(other) || isOpaque(other));
  return !cover || Boolean(holdsText(cover));
}

/** The lines' elements, with room for a few more characters and for what those would push along the row. @param {Line[]} lines */
function roomFor(lines) {
  const owners = [...new Set(lines.map(({ element }) => element))];
  const text = unionOf(linesOf(owners).map(({ box }) => box));
  const isSnug = (/** @type {Box} */ box) => box.height <= 2 * text.height + 24;
  const neighbours = shownElementsMeeting({ ...text, x: 0, width: innerWidth });
  const measure = () => [
    ...neighbours.map(boxOf).filter(isSnug),
    ...linesOf(neighbours)
      .map(({ box }) => box)
      .filter((box) => box.y < text.y + text.height && box.y + box.height > text.y),
  ];
  const key = (/** @type {Box} */ box) => `${box.x} ${box.width}`;
  const [before, after] = [measure(), withLongerText(lines, '0000', measure)];
  const notIn = (/** @type {Box[]} */ boxes, /** @type {Box[]} */ others) =>
    boxes.filter((box) => !others.some((other) => key(other) === key(box)));
  return unionOf([text, ...owners.map(boxOf).filter(isSnug), ...notIn(before, after), ...notIn(after, before)]);
}

/** @param {Box} change @returns {{ box: Box, element?: Element, holds?: RegionContent | null }} */
function causeOf(change) {
  const elements = shownElementsMeeting(change);
  const lines = linesOf(elements).filter((line) => sharedArea(line.box, change) > 0 && isUncovered(line, change));
  const holder = elements
    .filter(
      (element) =>
        !(element instanceof SVGElement && element.ownerSVGElement) && sharedArea(boxOf(element), change) >= 0.9 * areaOf(change),
    )
    .reverse()
    .sort((a, b) => areaOf(boxOf(a)) - areaOf(boxOf(b)))
    .at(0);

  if (holder) {
    const box = boxOf(holder);
    const isPicture = holder.matches(MEDIA) || getComputedStyle(holder).backgroundImage !== 'none';
    // One cursor in a map or a framed app is no reason to give up most of the screen.
    const isWhole =
      areaOf(box) <= 2 * areaOf(change) || (isPicture && !lines.length && areaOf(box) <= 0.4 * innerWidth * innerHeight);
    const holds = isWhole ? contentOf(holder) : null;
    if (holds?.kind === 'box' || (isWhole && !lines.length)) return { box, element: holder, holds };
  }
  return lines.length
    ? { box: roomFor(lines), element: lines[0].element, holds: { kind: 'text', bounds: lines[0].box } }
    : { box: change };
}

expose({
  /** @param {Box[]} changes */
  explainChanges(changes) {
    const selectorOf = selectorWriter();
    // A phone shrinks a page that was not made for it.
    const zoom = visualViewport?.scale ?? 1;
    /** @type {(box: Box, by: number) => Box} */
    const scaled = ({ x, y, width, height }, by) => ({ x: x * by, y: y * by, width: width * by, height: height * by });
    return changes.map((change) => {
      const { box, element, holds } = causeOf(scaled(change, 1 / zoom));
      return {
        box: unionOf([change, scaled(box, zoom)]),
        label: element && shorten(selectorOf(element), 120),
        holds,
        changed_by_action: holdsChangeOfLastInput(box),
        font_size: element && getComputedStyle(element).fontSize,
      };
    });
  },
});
