// Tells like controls apart, such as the tick boxes of a list: by the text near one, or by its place among them.

const MAX_NEAR_TEXT = 60;
const MAX_NEAR_TRIES = 6;

/** @typedef {{ elements: Element[], isGuess: boolean }} Narrowed */

/**
 * Of the matches, those that `near` and `nth` leave.
 * @param {Element[]} matches
 * @param {Target} target
 * @param {PageReader} reader
 * @returns {Narrowed}
 */
function narrow(matches, { near, nth, place }, reader) {
  let narrowed = { elements: [...new Set(matches)], isGuess: false };
  if (near && matches.length) {
    const { elements, holders } = inSamePart(narrowed.elements, near, reader);
    const goesByLine = !nth && !place && !isFirstCaptureVersion;
    narrowed = goesByLine
      ? onNearestLine(
          elements,
          holders.flatMap((holder) => boxesOfText(holder, near)),
        )
      : { elements, isGuess: false };
  }
  if (!nth) return narrowed;
  const chosen = narrowed.elements.at(nth > 0 ? nth - 1 : nth);
  return { elements: chosen ? [chosen] : [], isGuess: false };
}

/**
 * The matches in the smallest part of the page that holds both the text and a match, and the elements that hold the text there.
 * @param {Element[]} matches
 * @param {string} text
 * @param {PageReader} reader
 */
function inSamePart(matches, text, { nameOf, textOf }) {
  const holdsText = (/** @type {Element} */ element) =>
    saysAmongOthers(text, textOf(element)) || saysAmongOthers(text, nameOf(element));
  const matchesIn = (/** @type {Element[]} */ parts) =>
    matches.filter((match) => closestDrawn(match, (ancestor) => parts.includes(ancestor)));
  let climbs = innermost(drawnElements().filter((element) => isVisible(element) && holdsText(element))).map((holder) => ({
    holder,
    part: holder,
  }));
  while (climbs.length && !matchesIn(climbs.map(({ part }) => part)).length) {
    climbs = climbs.flatMap(({ holder, part }) => {
      const parent = drawnParent(part);
      return parent ? [{ holder, part: parent }] : [];
    });
  }
  climbs = climbs.filter(({ part }) => matchesIn([part]).length);
  // The row of "Apple" is meant, not that of "Apple pie".
  const exact = climbs.filter(({ holder }) => saysExactly(text, textOf(holder)));
  if (exact.length && !isFirstCaptureVersion) climbs = exact;
  return { elements: matchesIn(climbs.map(({ part }) => part)), holders: climbs.map(({ holder }) => holder) };
}

/**
 * Where an element shows a text. It may hold the texts of many rows, with nothing around each.
 * @param {Element} holder
 * @param {string} text
 */
function boxesOfText(holder, text) {
  const pieces = textPiecesOf(holder).filter((piece) => saysAmongOthers(text, piece.text));
  const exact = pieces.filter((piece) => saysExactly(text, piece.text));
  return pieces.length ? (exact.length ? exact : pieces).map(boxOfPiece) : [boxOf(holder)];
}

/** @typedef {{ text: string, node: Text, element: Element }} TextPiece */

/** The text in the element itself, a piece for each node. @param {Element} element @returns {TextPiece[]} */
function textPiecesOf(element) {
  return drawnChildren(element).flatMap((node) =>
    node instanceof Text && tidy(node.data) ? [{ text: tidy(node.data), node, element }] : [],
  );
}

/** @param {TextPiece} piece @returns {Box} */
function boxOfPiece({ node }) {
  const range = document.createRange();
  range.selectNodeContents(node);
  return range.getBoundingClientRect();
}

/** How far one box lies above or below the other. It is 0 if they share a line. @param {Box} a @param {Box} b */
function lineDistance(a, b) {
  return Math.max(0, Math.abs(a.y + a.height / 2 - b.y - b.height / 2) - Math.max(a.height, b.height) / 2);
}

/**
 * Where the markup has no element for each row, only the layout tells which control belongs to a text.
 * @param {Element[]} elements
 * @param {Box[]} textBoxes
 * @returns {Narrowed}
 */
function onNearestLine(elements, textBoxes) {
  const distances = elements.map((element) =>
    Math.min(...textBoxes.map((box) => lineDistance(box, boxOf(surfaceOf(element) ?? element)))),
  );
  const least = Math.min(...distances);
  const nearest = elements.filter((_, index) => distances[index] <= least + 4);
  // With none on the text's own line, its row may lack the control, and this one be a neighbour's.
  const rows = new Set(elements.map((element) => boxOf(element).y));
  return { elements: nearest, isGuess: least > 0 && rows.size > 1 };
}

/**
 * Adds to an element's description what tells it from its twins, if it has any.
 * @param {Element} element
 * @param {PageReader} reader
 * @param {string} [givenNear] The script's own words, which are kept if they do tell.
 * @returns {Target}
 */
function describeAmongTwins(element, reader, givenNear) {
  const target = describeTarget(element, reader);
  const subject = subjectOfTarget(element);
  const matches = matchesOfDescription(subject, target, reader);
  const isIdentical = (/** @type {Element} */ other) =>
    other.localName === subject.localName && other.innerHTML === subject.innerHTML && isSameSize(boxOf(other), boxOf(subject));
  // Controls without a name are twins only if they look the same: two icons of a toolbar are not.
  const twins = matches.filter((other) => other !== subject && (hasWords(target) || isIdentical(other)));
  const tells = (/** @type {string} */ near) => {
    const { elements } = narrow(matches, { near }, reader);
    return elements.includes(subject) && !twins.some((twin) => elements.includes(twin));
  };

  if (givenNear && tells(givenNear)) return { ...target, near: givenNear };
  if (!twins.length) return target;
  const near = textsAround(subject, twins).slice(0, MAX_NEAR_TRIES).find(tells);
  if (near) return { ...target, near };
  // A clone keeps the order of a list, but not that of a header and a sidebar.
  const isList = matches.every((other) => other === subject || isIdentical(other));
  return isList ? { ...target, nth: matches.indexOf(subject) + 1 } : target;
}

/**
 * All that a replay would find by the best way that finds the subject.
 * @param {Element} subject
 * @param {Target} target
 * @param {PageReader} reader
 */
function matchesOfDescription(subject, target, reader) {
  /** @type {Search} */
  const search = { target: { ...target, nth: 1 }, purpose: 'point', origin: { x: 0, y: 0 }, on_original: false };
  for (const [way, , elements] of waysToMatch(search, reader)) {
    if (way !== BY_POSITION && elements.includes(subject)) return elements;
  }
  return [];
}

/** Texts that may tell the subject from its twins, the most promising first. @param {Element} subject @param {Element[]} twins */
function textsAround(subject, twins) {
  const pieces = drawnElements()
    .filter((element) => textPiecesOf(element).length && isVisible(element))
    .flatMap(textPiecesOf);
  const sameText = Map.groupBy(pieces, (piece) => piece.text);

  // The subject's ancestors, up to the first that holds a twin too.
  const holdingTwins = new Set(twins.flatMap(ancestorsOf));
  const ancestors = ancestorsOf(subject);
  const shared = ancestors.findIndex((ancestor) => holdingTwins.has(ancestor));
  const parts = ancestors.slice(0, shared + 1);

  const ranked = pieces.flatMap((piece) => {
    const level = parts.findIndex((part) => part === closestDrawn(piece.element, (ancestor) => parts.includes(ancestor)));
    if (level <= 0) return [];
    const isInOwnRow = level < shared;
    // Numbers are often counts and times, which change.
    const drawbacks = [sameText.get(piece.text)?.length !== 1, !isInOwnRow, /\d/.test(piece.text) || !/\p{L}/u.test(piece.text)];
    const distance = isInOwnRow ? level : lineDistance(boxOfPiece(piece), boxOf(subject));
    return [{ text: piece.text, drawback: drawbacks.reduce((sum, has) => sum * 2 + Number(has), 0), distance }];
  });
  ranked.sort((a, b) => a.drawback - b.drawback || a.distance - b.distance);
  return [...new Set(ranked.map(({ text }) => shorten(text, MAX_NEAR_TEXT)))];
}

/** The element and all around it, from the inside out. @param {Element} element */
function ancestorsOf(element) {
  const ancestors = [];
  for (let ancestor = /** @type {Element | null} */ (element); ancestor; ancestor = drawnParent(ancestor))
    ancestors.push(ancestor);
  return ancestors;
}
