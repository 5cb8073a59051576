// Describes the page's elements for styles.json, and serialises its DOM.

const MAX_SNAPSHOT_ELEMENTS = 5000;

/** The styles that Cloning Bench records. */
const BASE_STYLES = [
  'backgroundColor',
  'color',
  'borderColor',
  'fontFamily',
  'fontSize',
  'fontWeight',
  'lineHeight',
  'padding',
  'margin',
  'borderRadius',
  'borderWidth',
  'display',
  'width',
  'height',
];

/** Further styles, each recorded only where it is not this usual value. Findings/Css.cs has the same list. */
const USUAL_STYLES = Object.entries({
  alignItems: 'normal',
  backgroundImage: 'none',
  borderStyle: 'none',
  boxShadow: 'none',
  boxSizing: 'border-box',
  flexDirection: 'row',
  fontStyle: 'normal',
  gap: 'normal',
  justifyContent: 'normal',
  letterSpacing: 'normal',
  opacity: '1',
  position: 'static',
  textAlign: 'start',
  textDecorationLine: 'none',
  textTransform: 'none',
  transform: 'none',
  translate: 'none',
});

const DECLARED_SIZES = ['width', 'height', 'min-width', 'min-height', 'max-width', 'max-height'];
const DECLARED_MARGINS = ['margin-top', 'margin-right', 'margin-bottom', 'margin-left'];

/** @param {CSSStyleDeclaration} computed */
function stylesOf(computed) {
  const read = (/** @type {string} */ name) => shorten(String(Reflect.get(computed, name)), 500);
  const styles = Object.fromEntries(BASE_STYLES.map((name) => [name, read(name)]));
  for (const [name, usual] of USUAL_STYLES) {
    const value = read(name);
    if (value !== usual) styles[name] = value;
  }
  return styles;
}

/**
 * Lengths as the style sheet gives them. Computed styles have only the outcome, which cannot tell a cause from its effect.
 * @param {Element} element
 * @param {Record<string, string>} styles
 */
function declaredLengthsOf(element, styles) {
  const map = element.computedStyleMap();
  const read = (/** @type {string[]} */ names) => names.map((name) => [name, shorten(String(map.get(name)), 500)]);
  const sizes = read([
    ...DECLARED_SIZES,
    ...(styles.display.endsWith('grid') ? ['grid-template-columns', 'grid-template-rows'] : []),
  ]);
  const declared = [
    ...sizes.filter(([, value]) => !['auto', 'none', '0px'].includes(value)),
    ...read(DECLARED_MARGINS).filter(([, value]) => !value.endsWith('px')),
    ...read(styles.position ? ['top', 'right', 'bottom', 'left'] : []).filter(([, value]) => value !== 'auto'),
  ];
  return declared.length ? Object.fromEntries(declared) : undefined;
}

/** The text in the element itself, not in its child elements. @param {Element} element */
function ownTextOf(element) {
  return tidy(
    drawnChildren(element)
      .map((node) => (node instanceof Text ? node.data : ' '))
      .join(''),
  );
}

/**
 * The visible elements in an area, then as many of the others as are wanted and fit, in drawing order.
 * @param {Box} area
 * @param {(bounds: Box) => boolean} isWanted
 * @returns {ChosenElement[]}
 */
function chooseElements(area, isWanted) {
  const visible = drawnElements()
    .filter((element) => !(element instanceof SVGElement && element.ownerSVGElement) && isVisible(element))
    .map((element) => ({ element, bounds: boxOf(element) }));

  // What is on the screen matters most, so a huge page loses only elements that are not.
  const shown = visible.filter(({ bounds }) => boxesMeet(bounds, area)).slice(0, MAX_SNAPSHOT_ELEMENTS);
  const rest = visible
    .filter(({ bounds }) => !boxesMeet(bounds, area) && isWanted(bounds))
    .slice(0, MAX_SNAPSHOT_ELEMENTS - shown.length);
  const chosen = new Set([...shown, ...rest]);
  const viewport = { x: 0, y: 0, width: innerWidth, height: innerHeight };
  return visible
    .filter((entry) => chosen.has(entry))
    .flatMap((entry) =>
      entry.element.matches('dialog:modal') ? [{ ...entry, bounds: viewport, isBackdrop: true }, entry] : [entry],
    );
}

/** @typedef {{ element: Element, bounds: Box, isBackdrop?: boolean }} ChosenElement */

/** @param {ChosenElement[]} chosen */
function describeChosen(chosen) {
  const { nameOf } = pageReader();
  const selectorOf = selectorWriter();
  const unclippedPartOf = clipReader();
  const ids = new Map(chosen.map(({ element }, id) => [element, id]));
  return chosen.map(({ element, bounds, isBackdrop }, id) => {
    const parent = closestDrawn(drawnParent(element), (ancestor) => ids.has(ancestor));
    const parentId = chosen[id - 1]?.isBackdrop ? id - 1 : parent ? ids.get(parent) : undefined;
    const styles = stylesOf(getComputedStyle(element, isBackdrop ? '::backdrop' : null));
    // It is listed as the box around its dialog, which is how other pages draw one.
    if (isBackdrop)
      return { id, role: 'backdrop', name: '', selector: `${selectorOf(element)}::backdrop`, bounds, styles, parent: parentId };

    const [ownText, fieldText] = [ownTextOf(element), fieldTextOf(element)];
    const textBounds = ownText && fieldText === undefined ? textBoundsOf(element) : undefined;
    return {
      id,
      role: roleOf(element) || element.localName,
      name: shorten(nameOf(element) || ownText, 50),
      selector: selectorOf(element),
      bounds,
      styles,
      tag: element.localName,
      text: shorten(fieldText ?? (textBounds ? ownText : ''), 300) || undefined,
      parent: parentId,
      text_bounds: textBounds,
      covered: (textBounds && isCoveredAt(element, textBounds)) || undefined,
      clip: unclippedPartOf(element, bounds),
      image: imageOf(element, ownText),
      declared: declaredLengthsOf(element, styles),
      scrolled: element.scrollTop !== 0 || element.scrollLeft !== 0 || undefined,
    };
  });
}

expose({
  /** @param {{ viewport_only: boolean }} request */
  describeElements: ({ viewport_only }) =>
    describeChosen(chooseElements({ x: 0, y: 0, width: innerWidth, height: innerHeight }, () => !viewport_only)),

  serialiseDocument() {
    const root = document.documentElement;
    if (!root) return '';
    const shell = /** @type {Element} */ (root.cloneNode(false)).outerHTML;
    const end = shell.lastIndexOf('</');
    const shadowRoots = allRoots().filter((node) => node instanceof ShadowRoot);
    const doctype = document.doctype ? `${new XMLSerializer().serializeToString(document.doctype)}\n` : '';
    return doctype + shell.slice(0, end) + root.getHTML({ shadowRoots }) + shell.slice(end);
  },
});
