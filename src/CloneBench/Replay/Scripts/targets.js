// Finds the element in this frame that best matches a target. TargetFinder.cs chooses between frames.

/** @typedef {'point' | 'fill' | 'select' | 'check' | 'upload' | 'see'} Purpose */
/** @typedef {{ target: Target, purpose: Purpose, origin: Point, on_original: boolean }} Search */

const MAX_TARGET_TEXT = 120;
const BY_POSITION = 'position';
const BY_SELECTOR = 'selector';

/** Elements that C# refers to by index. @type {Element[]} */
const foundElements = [];

/** @param {string | undefined} text */
function foldText(text) {
  return tidy(text)
    .toLowerCase()
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/\.\.\./g, '…');
}

/**
 * Equal but for case and spacing. Text that ends in an ellipsis was cut off, and matches by its start.
 * @param {string} wanted
 * @param {string} actual
 */
function saysExactly(wanted, actual) {
  const [a, b] = [foldText(wanted), foldText(actual)].map((text) => text.replaceAll(' ', ''));
  return a === b || (a.length > 3 && a.endsWith('…') && b.startsWith(a.slice(0, -1)));
}

/**
 * Holds the wanted text as whole words: "Save" is in "Save draft", not in "Unsaved".
 * @param {string} wanted
 * @param {string} actual
 */
function saysAmongOthers(wanted, actual) {
  const [words, text] = [foldText(wanted).replace(/(?<=.)…$/, ''), foldText(actual)];
  const isCut = words !== foldText(wanted);
  // Scripts that put no spaces between words have no edges to respect.
  const joins = (/** @type {string} */ pair) => /^[\p{Lu}\p{Ll}\p{N}]{2}$/u.test(pair);
  for (let at = text.indexOf(words); at >= 0 && words; at = text.indexOf(words, at + 1)) {
    const end = at + words.length;
    if (!joins(text.slice(Math.max(0, at - 1), at + 1)) && (isCut || !joins(text.slice(end - 1, end + 1)))) return true;
  }
  return false;
}

/** @param {Box} a @param {Box} b */
function centreDistance(a, b) {
  return Math.hypot(a.x + a.width / 2 - b.x - b.width / 2, a.y + a.height / 2 - b.y - b.height / 2);
}

/** Intersection over union. @param {Box} a @param {Box} b */
function overlapOf(a, b) {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return width > 0 && height > 0 ? (width * height) / (a.width * a.height + b.width * b.height - width * height) : 0;
}

/** @param {Element} element */
function isEditable(element) {
  if (element instanceof HTMLInputElement)
    return !PRESSABLE_ROLES.has(INPUT_ROLES[element.type] ?? '') && element.type !== 'hidden';
  return (
    element instanceof HTMLTextAreaElement ||
    (element instanceof HTMLElement && element.isContentEditable) ||
    isKeyCatcher(element)
  );
}

/** Which elements can take each kind of action by themselves. @type {Record<string, (element: Element) => boolean>} */
const TAKES_ACTION = {
  // A paragraph of an editor is editable too, but the editor as a whole is filled.
  fill: (element) =>
    isEditorField(element) || (isEditable(element) && (element.matches('input, textarea') || isFirstCaptureVersion)),
  select: (element) => element instanceof HTMLSelectElement,
  check: (element) => TOGGLE_ROLES.has(roleOf(element)),
  upload: isFileField,
};

/**
 * The element that can take the action: this one, the control it labels, or the only such control inside it.
 * @param {Element} element
 * @param {Purpose} purpose
 */
function controlFor(element, purpose) {
  if (purpose === 'point' || purpose === 'see') return element;
  const fits = TAKES_ACTION[purpose];
  const labelled = element.closest('label')?.control;
  const own = closestDrawn(element, fits) ?? (labelled && fits(labelled) ? labelled : null);
  if (own) return purpose === 'fill' && !surfaceOf(own) ? (editorFieldFor(own) ?? own) : own;
  const inside = drawnElements(element).filter((candidate) => fits(candidate) && isUsable(candidate, purpose));
  if (inside.length === 1) return inside[0];
  if (purpose === 'fill') return editorFieldFor(element) ?? null;
  // A clone may build its own drop-down, tick box or file button, which is then worked by clicking.
  return closestDrawn(element, isControl) ?? (purpose === 'upload' ? element : null);
}

/**
 * Whether a target may mean it. A hidden file field counts, and a textarea that an editor has replaced.
 * @param {Element} element
 * @param {Purpose} purpose
 */
function isUsable(element, purpose) {
  if (surfaceOf(element)) return true;
  if (purpose === 'fill') return element instanceof HTMLTextAreaElement && Boolean(editorFieldFor(element));
  return purpose === 'upload' && isFileField(element);
}

/** What a user points at to reach the element. A restyled tick box is hidden behind its label. @param {Element} element */
function surfaceOf(element) {
  if (isKeyCatcher(element)) return editorAround(element) ?? undefined;
  const label = labelElementsOf(element).find(isVisible);
  if (!isVisible(element)) return TOGGLE_ROLES.has(roleOf(element)) ? label : undefined;
  const { width, height } = element.getBoundingClientRect();
  return label && width * height <= 4 ? label : element;
}

/** Drops matches that only hold another match. @param {Element[]} elements */
function innermost(elements) {
  const holders = new Set();
  for (const element of elements) {
    for (let parent = drawnParent(element); parent && !holders.has(parent); parent = drawnParent(parent)) holders.add(parent);
  }
  return elements.filter((element) => !holders.has(element));
}

/**
 * The innermost matches. Where a match around one has the recorded box, it is taken instead: a selector chose it when recording,
 * and the pointer must go to the same spot again.
 * @param {Element[]} matches
 * @param {(element: Element) => number} overlap With the recorded box.
 */
function innermostOrRecorded(matches, overlap) {
  const isRecorded = (/** @type {Element} */ element) => matches.includes(element) && overlap(element) > 0.95;
  return innermost(matches).map((element) => closestDrawn(element, isRecorded) ?? element);
}

/** @param {Target} target */
function hasWords({ name, text, label, placeholder, keywords }) {
  return Boolean(name ?? text ?? label ?? placeholder ?? keywords);
}

/** Whether neither side of one box is over twice that of the other. @param {Box} a @param {Box} b */
function isRoughlySameSize(a, b) {
  return [a.width / b.width, a.height / b.height].every((ratio) => ratio >= 0.5 && ratio <= 2);
}

/**
 * The ways to match, best first. A way that is not sure is used only once a better match has had time to appear.
 * @param {Search} search
 * @param {PageReader} reader
 * @returns {Generator<[string, boolean, Element[]]>}
 */
function* waysToMatch({ target, purpose, origin, on_original }, reader) {
  const { nameOf, labelOf, textOf } = reader;
  const { role, name, text, label, placeholder, selector } = target;
  const bounds = target.bounds && { ...target.bounds, x: target.bounds.x - origin.x, y: target.bounds.y - origin.y };
  const visible = drawnElements().filter((element) => isUsable(element, purpose));
  const ofRole = role ? visible.filter((element) => roleOf(element) === (role === 'image' ? 'img' : role)) : [];
  const isWordless = !hasWords(target);
  const overlap = (/** @type {Element} */ element) => (bounds ? overlapOf(bounds, boxOf(surfaceOf(element) ?? element)) : 0);
  const isNear = (/** @type {Element} */ element) =>
    !bounds || overlap(element) > 0 || centreDistance(bounds, boxOf(element)) < 200;
  const wantsControl = CONTROL_ROLES.has(role ?? '');
  // A heading far away that says "Settings" is not the Settings button.
  const isPlausible = (/** @type {Element} */ element) => !wantsControl || closestDrawn(element, isControl) || isNear(element);
  const selected = selector ? queryAll(selector).filter((element) => isUsable(element, purpose)) : [];

  if (on_original) yield [BY_SELECTOR, true, selected];
  for (const says of [saysExactly, saysAmongOthers]) {
    // A script may give part of a name. A recorded name is whole, so a partial match may be another element.
    const exact = says === saysExactly;
    const [sure, prefix] = [exact || !bounds, exact ? '' : 'part of '];
    /** @type {(elements: Element[], wanted: string | undefined, read: (element: Element) => string) => Element[]} */
    const saying = (elements, wanted, read) =>
      wanted ? elements.filter((element) => says(wanted, read(element)) && (exact || isNear(element))) : [];
    /** @type {(elements: Element[], wanted: string | undefined) => Element[]} */
    const showing = (elements, wanted) => innermostOrRecorded(saying(elements, wanted, textOf), overlap);

    yield [`role and ${prefix}name`, sure, saying(ofRole, name, nameOf)];
    yield [`role and ${prefix}text`, sure, showing(ofRole, text)];
    yield [`${prefix}label`, sure, saying(visible, label, labelOf)];
    yield [
      `${prefix}placeholder`,
      sure,
      saying(visible, placeholder ?? (FIELD_ROLES.has(role ?? '') ? name : undefined), placeholderOf),
    ];
    // Where the role is another, the element with the right role may still be on its way.
    yield [`${prefix}name`, sure && !role, saying(visible, name ?? label, nameOf).filter(isPlausible)];
    yield [`${prefix}text`, sure && !role, showing(visible, text ?? name ?? label).filter(isPlausible)];
  }

  yield* waysByKeywords(target, visible, reader);
  if (isWordless && bounds && (target.near ?? target.nth)) {
    const isOfItsSize = (/** @type {Element} */ element) => isRoughlySameSize(bounds, boxOf(surfaceOf(element) ?? element));
    yield ['role and size', true, ofRole.filter(isOfItsSize)];
    yield ['size', !role, visible.filter((element) => isControl(element) && isOfItsSize(element))];
  }
  // A selector may name the icon in a button, or the wrapper of an editor.
  const hasRole = (/** @type {Element} */ element) =>
    !role || roleOf(subjectOfTarget(controlFor(element, purpose) ?? element)) === role;
  yield [BY_SELECTOR, isWordless, selected.filter((element) => hasRole(element) && isNear(element))];
  if (bounds) yield* waysByPosition(target, bounds, visible);
  else yield ['role', true, isWordless && !selector ? ofRole : []];
  const fileFields = purpose === 'upload' && bounds ? visible.filter(isFileField) : [];
  if (fileFields.length === 1) yield ['being the only file field', false, fileFields];
}

/**
 * @param {Target} target
 * @param {Box} bounds The target's, in this frame.
 * @param {Element[]} visible
 * @returns {Generator<[string, boolean, Element[]]>}
 */
function* waysByPosition(target, bounds, visible) {
  const { role } = target;
  const [isWordless, wantsControl] = [!hasWords(target), CONTROL_ROLES.has(role ?? '')];
  const overlap = (/** @type {Element} */ element) => overlapOf(bounds, boxOf(surfaceOf(element) ?? element));
  const byOverlap = visible.filter((element) => overlap(element) > 0.1).sort((a, b) => overlap(b) - overlap(a));
  const alike = byOverlap.filter((element) => (role && roleOf(element) === role) || (wantsControl && isControl(element)));
  yield [BY_POSITION, isWordless, alike.filter((element) => overlap(element) > 0.25).slice(0, 1)];
  const closest = byOverlap.filter((element) => overlap(element) > Math.max(0.6, overlap(byOverlap[0]) - 0.01));
  yield [BY_POSITION, isWordless && !role, innermost(closest)];
}

/**
 * Text or an icon inside a small control stands for the control. Inside a large one it matters where the pointer goes.
 * @param {Element} element
 */
function subjectOfTarget(element) {
  const control = closestDrawn(element, (ancestor) => CONTROL_ROLES.has(roleOf(ancestor)));
  return control && !roleOf(element) && boxOf(control).height <= 64 ? control : element;
}

/**
 * Fills in what a clone's counterpart can be known by.
 * @param {Element} element
 * @param {PageReader} reader
 * @returns {Target}
 */
function describeTarget(element, { nameOf, labelOf, textOf }) {
  const subject = subjectOfTarget(element);
  const isField = FIELD_ROLES.has(roleOf(subject));
  const words = (/** @type {string} */ value) => shorten(value, MAX_TARGET_TEXT) || undefined;
  return {
    role: roleOf(subject) || undefined,
    name: words(nameOf(subject)),
    text: isField ? undefined : words(textOf(subject)),
    label: isField ? words(labelOf(subject)) : undefined,
    placeholder: words(placeholderOf(subject)),
    bounds: boxOf(surfaceOf(subject) ?? subject),
  };
}

/** The share of letter pairs that two texts have in common. @param {string} a @param {string} b */
function likeness(a, b) {
  const [first, second] = [a, b].map(
    (text) => new Set([...` ${foldText(text)} `].map((_, i, all) => all[i] + all[i + 1]).slice(0, -1)),
  );
  return (2 * [...first].filter((pair) => second.has(pair)).length) / (first.size + second.size);
}

/** @param {Element} element @param {Search} search */
function distanceFromTarget(element, { target, origin }) {
  const box = boxOf(surfaceOf(element) ?? element);
  if (!target.bounds) return target.place ? distanceFromPlace(box, target.place) : isInViewport(box) ? 0 : 1;
  const sizes = Math.abs(box.width - target.bounds.width) + Math.abs(box.height - target.bounds.height);
  return centreDistance(target.bounds, { ...box, x: box.x + origin.x, y: box.y + origin.y }) + sizes / 4;
}

/**
 * The best match that the pointer can reach, or else the best that it cannot.
 * @param {Search} search
 * @param {PageReader} reader
 */
function bestMatch(search, reader) {
  const { target, purpose } = search;
  let covered;
  let rank = 0;
  for (const [way, sure, elements] of waysToMatch(search, reader)) {
    rank++;
    const controls = elements.map((element) => controlFor(element, purpose)).filter((element) => element !== null);
    // A recorded "nth" counts the element's twins, which are not what its selector or its position finds.
    const countsTwins = target.bounds && (way === BY_SELECTOR || way === BY_POSITION);
    const narrowed = narrow(controls, countsTwins ? { ...target, nth: undefined } : target, reader);
    const nearestFirst = narrowed.elements
      .map((element) => ({ element, distance: distanceFromTarget(element, search) }))
      .sort((a, b) => a.distance - b.distance);
    for (const { element, distance } of nearestFirst.slice(0, 20)) {
      const needsPointer = purpose !== 'see' && !(purpose === 'upload' && isFileField(element));
      const cover = needsPointer ? coverOf(element) : null;
      const isGuess = way === BY_POSITION || (narrowed.isGuess && Boolean(target.bounds));
      const match = { element, way, sure, rank, distance, cover, isGuess };
      // A look-alike is no stand-in for an element that is there but out of reach.
      if (!cover && (sure || !covered)) return match;
      covered ??= match;
    }
  }
  return covered;
}

/**
 * Where a clone lacks what told a recorded element from its twins, the twin nearest its place will have to do.
 * @param {Search} search
 * @param {PageReader} reader
 */
function bestMatchOrGuess(search, reader) {
  const { near, nth, ...unnarrowed } = search.target;
  const match = bestMatch(search, reader);
  if (!unnarrowed.bounds || !(near ?? nth) || (match && match.way !== BY_POSITION)) return match;
  const twin = bestMatch({ ...search, target: unnarrowed }, reader);
  return twin ? { ...twin, way: BY_POSITION, sure: false, isGuess: true } : match;
}

expose({
  /** @param {Search} search */
  findTarget(search) {
    const reader = pageReader();
    const match = bestMatchOrGuess(search, reader);
    if (!match) return null;
    const { element, way, sure, rank, distance, cover, isGuess } = match;
    return {
      index: foundElements.push(element) - 1,
      matched_by: way,
      is_guess: isGuess,
      sure,
      rank,
      distance,
      target: search.on_original ? describeAmongTwins(element, reader, search.target.near) : describeTarget(element, reader),
      disabled: element.matches(':disabled'),
      cover: cover ? { ...describeTarget(cover, reader), selector: selectorWriter()(cover) } : undefined,
    };
  },

  /** What is most like a target that was not found, for the error message. @param {Search} search */
  nearestCandidates(search) {
    const { role, name, text, label, placeholder, keywords, bounds } = search.target;
    const wanted = name ?? text ?? label ?? placeholder ?? keywords ?? '';
    const reader = pageReader();
    return drawnElements()
      .filter(
        (element) => surfaceOf(element) && (isControl(element) || (ownTextOf(element) && !closestDrawn(element, isControl))),
      )
      .map((element) => ({
        element,
        likeness:
          2 * likeness(wanted, shorten(reader.nameOf(element) || reader.textOf(element), MAX_TARGET_TEXT)) +
          (roleOf(element) === role ? 0.5 : isControl(element) ? 0.2 : 0) +
          (bounds ? 1 / (1 + distanceFromTarget(element, search) / 100) : 0),
      }))
      .sort((a, b) => b.likeness - a.likeness)
      .slice(0, 3)
      .map(({ element, likeness }) => ({ likeness, target: describeTarget(element, reader) }));
  },
});
