// Finds an element by what a sentence calls it ("the bell icon"), where nobody wrote down its name or its place.

/** Words for the same control: what people call its icon, what it does, and what icon sets call it. */
const SYNONYMS = [
  'bell notification alert 🔔',
  'ellipsis more overflow options dots kebab … ⋯ ⋮ •••',
  'search magnifier magnifying glass find 🔍 🔎',
  'gear cog settings preferences ⚙',
  'hamburger burger bars menu ☰',
  'close x times dismiss × ✕ ✖',
  'plus add expand expansion +',
  'minus collapse −',
  'trash bin delete 🗑',
  'pencil pen edit ✏ ✎',
  'heart like favorite favourite ♥ ❤',
  'cart basket bag 🛒',
  'user profile avatar account 👤',
  'envelope mail inbox ✉',
  'home house 🏠',
  'help question ?',
  'star ★ ☆ ⭐',
  'emoji smiley smile 🙂 😀',
  'paperclip attach attachment 📎',
  'timestamp time ago',
  'post article story',
  'logo brand',
].map((line) => line.split(' '));

/** Words in lower case and the singular, and symbols. "fa-bell" and "bellIcon" both hold "bell". @param {string} text */
function wordsIn(text) {
  const spaced = foldText(text.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' '));
  return (spaced.match(/[\p{L}\p{N}]+|•••|^[…?+]$|[^\p{ASCII}\p{L}\p{N}\p{M}\s…]/gu) ?? []).map((word) =>
    word.replace(/(?<=...)s$/, ''),
  );
}

/** What the markup gives away about a small element and the icon in it. @param {Element} element */
function markupHints(element) {
  const parts = boxOf(element).height <= 64 ? drawnElements(element).slice(0, 8) : [element];
  const attributes = [
    'class',
    'id',
    'name',
    'type',
    'src',
    'href',
    'xlink:href',
    'icon',
    'icon-name',
    'data-icon',
    'data-testid',
  ];
  return parts.flatMap((part) => [part.localName, ...attributes.map((name) => part.getAttribute(name)?.slice(-100) ?? '')]);
}

/**
 * The ways to match by keywords, best first. Every keyword must be there, itself or as a synonym.
 * @param {Target} target
 * @param {Element[]} visible
 * @param {PageReader} reader
 * @returns {Generator<[string, boolean, Element[]]>}
 */
function* waysByKeywords({ keywords, role, name, bounds }, visible, { nameOf, textOf }) {
  const wantsField = FIELD_ROLES.has(role ?? '');
  const controls = visible.filter((element) => (wantsField ? FIELD_ROLES.has(roleOf(element)) : isControl(element)));
  if (keywords) {
    const literal = wordsIn(keywords).map((word) => [word]);
    const loose = literal.map(([word]) => [
      word,
      ...SYNONYMS.map((group) => group.flatMap(wordsIn))
        .filter((group) => group.includes(word))
        .flat(),
    ]);
    // A headline that has "bell" in it is no bell.
    const spoken = (/** @type {Element} */ element) =>
      [nameOf(element), textOf(element), placeholderOf(element), element.getAttribute('title') ?? ''].filter(
        (text) => text.length <= 50,
      );
    const hinted = (/** @type {Element} */ element) => [...spoken(element), ...markupHints(element)];
    /** @type {(elements: Element[], wanted: string[][], read: (element: Element) => string[]) => Element[]} */
    const having = (elements, wanted, read) =>
      elements.filter((element) => {
        const words = new Set(read(element).flatMap(wordsIn));
        return wanted.length > 0 && wanted.every((choices) => choices.some((word) => words.has(word)));
      });

    yield ['name', !name, controls.filter((element) => saysExactly(keywords, nameOf(element)))];
    yield ['keywords', !name, having(controls, literal, hinted)];
    yield ['a synonym of the keywords', !name, having(controls, loose, hinted)];
    if (!wantsField) {
      yield ['keywords', false, innermost(having(visible, literal, spoken))];
      yield ['keywords in the markup', false, having(visible, loose, markupHints).map(thingToPress)];
    }
  }
  if (wantsField && !name && !bounds && controls.length === 1) yield ['being the only field', false, controls];
}

/** A card that is no link itself is opened by its first one. @param {Element} element */
function thingToPress(element) {
  return (
    closestDrawn(element, isControl) ??
    drawnElements(element).find((inner) => roleOf(inner) === 'link' && isVisible(inner)) ??
    element
  );
}

/** How far a box is from a side or corner of the viewport, such as "top right". @param {Box} box @param {string} place */
function distanceFromPlace({ x, y, width, height }, place) {
  const gaps = { top: y, bottom: innerHeight - y - height, left: x, right: innerWidth - x - width };
  return Object.entries(gaps).reduce((sum, [side, gap]) => sum + (place.includes(side) ? Math.abs(gap) : 0), 0);
}
