// The tokens' values as the user has left them, and the style sheet that they make.
'use strict';

/** @type {Showroom} */
const site = readData();

/** The user's values by view, then by variable. @type {Map<View, Map<string, string>>} */
const edits = new Map(site.views.map((view) => [view, new Map()]));
const [mainView] = site.views;

/** The CSS property whose values each group takes. @type {Record<string, string | undefined>} */
const PROPERTIES = {
  color: 'color',
  gradient: 'background-image',
  font: 'font-family',
  type: 'font',
  radius: 'border-radius',
  shadow: 'box-shadow',
};

/** @param {View} view @param {Token} token @returns {string} */
function valueIn(view, token) {
  return edits.get(view)?.get(token.variable) ?? uneditedIn(view, token);
}

/** Another view has the main one's value unless it has its own. @param {View} view @param {Token} token */
function uneditedIn(view, token) {
  return view === mainView ? token.value : (view.values[token.variable] ?? valueIn(mainView, token));
}

const FAMILY = / var\(--font-[\w-]+\)$/;

/**
 * A value as its field shows it: a type style has its size in pixels, and leaves its family to the font's token.
 * @param {View} view
 * @param {string} value
 */
function plainly(view, value) {
  const sized = (/** @type {string} */ reference) => site.tokens.find(({ variable }) => reference === `var(${variable})`);
  return value.replace(FAMILY, '').replace(/var\(--font-size-\w+\)/, (reference) => {
    const size = sized(reference);
    return size ? valueIn(view, size) : reference;
  });
}

/**
 * Takes what was typed if it is a value of the token's sort, and says whether it was.
 * @param {View} view
 * @param {Token} token
 * @param {string} value
 */
function edit(view, token, value) {
  const family = FAMILY.exec(token.value)?.[0] ?? '';
  // A browser closes what was left open, but in a style sheet it would swallow the next lines.
  const bare = value.replace(/"[^"]*"|'[^']*'/g, '');
  const isClosed = !/["';{}\\]|\/\*/.test(bare) && bare.split('(').length === bare.split(')').length;
  if (!isClosed || !CSS.supports(PROPERTIES[token.group] ?? 'padding-top', family ? `${value} serif` : value)) return false;
  if (value === plainly(view, uneditedIn(view, token))) edits.get(view)?.delete(token.variable);
  else edits.get(view)?.set(token.variable, value + family);
  return true;
}

function editCount() {
  return [...edits.values()].reduce((count, changed) => count + changed.size, 0);
}

/** tokens.css with the edits in place. */
function styleSheet() {
  let view = mainView;
  const lines = site.css.split('\n').flatMap((line) => {
    view = site.views.find(({ query }) => line === `@media ${query} {`) ?? view;
    const changed = [...(edits.get(view) ?? [])];
    const [, indent, variable] = /^( +)(--[\w-]+):/.exec(line) ?? [];
    const value = edits.get(view)?.get(variable);
    if (value !== undefined) return [`${indent}${variable}: ${value};`];
    const added = line === '  :root {' ? changed.filter(([name]) => !(name in view.values)) : [];
    return [line, ...added.map(([name, own]) => `    ${name}: ${own};`)];
  });
  return lines.join('\n');
}
