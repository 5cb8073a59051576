// Roles and accessible names, close to what Chromium's accessibility tree gives, for any element and without a round trip.

/** @type {Record<string, string | undefined>} */
const TAG_ROLES = {
  article: 'article',
  aside: 'complementary',
  button: 'button',
  dialog: 'dialog',
  fieldset: 'group',
  figure: 'figure',
  form: 'form',
  h1: 'heading',
  h2: 'heading',
  h3: 'heading',
  h4: 'heading',
  h5: 'heading',
  h6: 'heading',
  hr: 'separator',
  img: 'img',
  li: 'listitem',
  main: 'main',
  menu: 'list',
  meter: 'meter',
  nav: 'navigation',
  ol: 'list',
  option: 'option',
  output: 'status',
  p: 'paragraph',
  progress: 'progressbar',
  search: 'search',
  summary: 'button',
  table: 'table',
  td: 'cell',
  textarea: 'textbox',
  th: 'columnheader',
  tr: 'row',
  ul: 'list',
};

/** @type {Record<string, string | undefined>} */
const INPUT_ROLES = {
  button: 'button',
  submit: 'button',
  reset: 'button',
  image: 'button',
  file: 'button',
  checkbox: 'checkbox',
  radio: 'radio',
  range: 'slider',
  number: 'spinbutton',
  search: 'searchbox',
  hidden: '',
};

const FIELD_ROLES = new Set(['textbox', 'searchbox', 'combobox', 'listbox', 'spinbutton', 'slider']);
const TOGGLE_ROLES = new Set(['checkbox', 'radio', 'switch', 'menuitemcheckbox', 'menuitemradio']);
const PRESSABLE_ROLES = new Set(['button', 'link', 'menuitem', 'option', 'tab', 'treeitem', ...TOGGLE_ROLES]);
const CONTROL_ROLES = new Set([...FIELD_ROLES, ...PRESSABLE_ROLES]);
const NAMED_BY_CONTENT = new Set([
  'heading',
  'cell',
  'gridcell',
  'columnheader',
  'rowheader',
  'row',
  'tooltip',
  ...PRESSABLE_ROLES,
]);

/** The ARIA role, or '' for an element without one. @param {Element} element @returns {string} */
function roleOf(element) {
  const given = tidy(element.getAttribute('role')).split(' ')[0].toLowerCase();
  if (given) return given === 'image' ? 'img' : ['none', 'presentation', 'generic'].includes(given) ? '' : given;
  if (element instanceof HTMLInputElement) return element.list ? 'combobox' : (INPUT_ROLES[element.type] ?? 'textbox');
  if (element instanceof HTMLSelectElement) return element.multiple || element.size > 1 ? 'listbox' : 'combobox';
  const parent = unshadowed(element.parentElement);
  if (element instanceof HTMLElement && element.isContentEditable && !parent?.isContentEditable) return 'textbox';

  const isPageLevel = () => !parent?.closest('article, aside, main, nav, section');
  switch (element.localName) {
    case 'a':
    case 'area':
      return element.hasAttribute('href') ? 'link' : '';
    case 'header':
      return isPageLevel() ? 'banner' : '';
    case 'footer':
      return isPageLevel() ? 'contentinfo' : '';
    case 'section':
      return element.matches('[aria-label], [aria-labelledby]') ? 'region' : '';
    default:
      return TAG_ROLES[element.localName] ?? '';
  }
}

/** Whether it is a control, or is styled as something to click. @param {Element} element */
function isControl(element) {
  if (CONTROL_ROLES.has(roleOf(element)) || element.hasAttribute('onclick')) return true;
  const parent = drawnParent(element);
  return getComputedStyle(element).cursor === 'pointer' && (!parent || getComputedStyle(parent).cursor !== 'pointer');
}

/** @param {Element} element @returns {HTMLLabelElement[]} */
function labelElementsOf(element) {
  // On a form this is a field named "labels", and on a custom element whatever its author likes, such as a chart's.
  const labels = Reflect.get(element, 'labels');
  return labels instanceof NodeList ? [...labels].filter((label) => label instanceof HTMLLabelElement) : [];
}

/** @param {Element} element */
function placeholderOf(element) {
  return tidy(
    element.getAttribute('placeholder') ?? element.getAttribute('aria-placeholder') ?? element.getAttribute('data-placeholder'),
  );
}

/** Makes the functions that say what an element shows and is called. They are for one look at the page. */
function pageReader() {
  /** @param {Element} element */
  const ownName = (element) =>
    tidy(
      element.getAttribute('aria-label') ??
        element.getAttribute('alt') ??
        (element instanceof SVGSVGElement ? element.querySelector(':scope > title')?.textContent : ''),
    );
  const spokenText = textReader((element) => {
    if (element.getAttribute('aria-hidden') === 'true') return '';
    return ownName(element) ? ` ${ownName(element)} ` : undefined;
  });

  /** @param {Element} element */
  const labelOf = (element) =>
    tidy(
      (element.ariaLabelledByElements ?? [])
        .map(unshadowed)
        .map((label) => ownName(label) || spokenText(label))
        .join(' '),
    ) ||
    tidy(element.getAttribute('aria-label')) ||
    tidy(labelElementsOf(element).map(spokenText).join(' '));

  /** @param {Element} element */
  const nameOf = (element) =>
    labelOf(element) ||
    ownName(element) ||
    (NAMED_BY_CONTENT.has(roleOf(element)) ? spokenText(element) : '') ||
    tidy(element.getAttribute('title')) ||
    placeholderOf(element);

  return { textOf: textReader(), labelOf, nameOf };
}

/** @typedef {ReturnType<typeof pageReader>} PageReader */
