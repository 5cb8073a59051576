// What every page's script is built from. Strings only ever become text nodes and attribute values.

/** @typedef {Node | string | false | null | undefined} Child */

/** @returns {any} */
function readData() {
  return JSON.parse(byId('data').textContent ?? '');
}

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {Child[]} children */
function present(children) {
  return children.filter((child) => child instanceof Node || typeof child === 'string');
}

/**
 * Makes an element. An attribute that is false or undefined is left out, and a function listens to the event of its name.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | undefined | (() => void)>} attributes
 * @param {Child[]} children
 */
function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...present(children));
  return element;
}

/** Replaces what an element holds. @param {string} id @param {Child[]} children */
function fill(id, ...children) {
  byId(id).replaceChildren(...present(children));
}

/** Three decimals, rounded down as in the terminal. @param {number} score */
function showScore(score) {
  return (Math.floor(score * 1000 + 1e-9) / 1000).toFixed(3);
}

/** A word with a sign, so that colour is never all that tells. @param {'good' | 'bad' | 'warn'} tone @param {string} word */
function badge(tone, word) {
  return h(
    'span',
    { class: `badge ${tone}` },
    h('span', { 'aria-hidden': 'true' }, { good: '✓', bad: '✕', warn: '!' }[tone]),
    word,
  );
}

/** Pages served over plain HTTP have no clipboard object. @param {string} text */
async function copyText(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    const [focused, field] = [document.activeElement, h('textarea', { class: 'unseen' }, text)];
    document.body.append(field);
    field.select();
    document.execCommand('copy');
    field.remove();
    if (focused instanceof HTMLElement) focused.focus();
  }
}

document.getElementById('theme')?.addEventListener('click', () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset.theme = isDark ? 'light' : 'dark';
});
