// Builds the page, and keeps it in step with the user's edits.

const SECTIONS = [
  { title: 'Colours', groups: ['color', 'gradient'] },
  { title: 'Typography', groups: ['font', 'font-size', 'type'] },
  { title: 'Components', groups: [] },
  { title: 'Spacing', groups: ['space', 'layout'] },
  { title: 'Radii and shadows', groups: ['radius', 'shadow'] },
];

const output = /** @type {HTMLTextAreaElement} */ (byId('css'));
const viewPicker = /** @type {HTMLSelectElement} */ (byId('view'));
const currentView = () => site.views[viewPicker.selectedIndex];

/** Each brings one token's card up to date. @type {((typedIn?: Element) => void)[]} */
const cardUpdates = [];

/** @param {Element} [typedIn] The field to leave as it is. */
function update(typedIn) {
  for (const token of site.tokens) document.documentElement.style.setProperty(token.variable, valueIn(currentView(), token));
  for (const updateCard of cardUpdates) updateCard(typedIn);
  output.value = styleSheet();
  byId('status').textContent = editCount() ? `${editCount()} changed` : '';
}

/** @param {Token} token */
function tokenCard(token) {
  const label = `${token.group} ${token.name}`;
  const field = Object.assign(make('input', ''), {
    id: token.variable,
    ariaLabel: label,
    spellcheck: false,
    autocomplete: 'off',
    autocapitalize: 'off',
  });
  const picker =
    token.group === 'color' && token.value.startsWith('#')
      ? Object.assign(make('input', ''), { type: 'color', ariaLabel: `Pick ${label}` })
      : undefined;
  const hint = { color: token.seen_on || token.role, radius: token.seen_on, shadow: token.seen_on, layout: token.role }[
    token.group
  ];
  const card = make(
    'div',
    'token',
    make('div', 'stage', tokenSpecimen(token), picker),
    make(
      'div',
      'about',
      Object.assign(make('label', '', token.name), { htmlFor: field.id }),
      field,
      hint ? make('p', 'hint', hint) : undefined,
    ),
  );

  for (const input of [field, picker]) {
    input?.addEventListener('input', () => {
      const isValid = edit(currentView(), token, input.value.trim());
      update(input);
      field.ariaInvalid = String(!isValid);
      if (!isValid) byId('status').textContent = 'Not a valid value';
    });
  }
  field.addEventListener('keydown', (event) => {
    if (event.key !== 'Escape') return;
    edits.get(currentView())?.delete(token.variable);
    update();
  });
  cardUpdates.push((typedIn) => {
    const value = valueIn(currentView(), token);
    if (typedIn !== field) field.value = plainly(currentView(), value);
    if (picker && /^#[0-9a-f]{6}$/i.test(value)) picker.value = value;
    field.ariaInvalid = 'false';
    card.classList.toggle('changed', edits.get(currentView())?.has(token.variable) === true);
  });
  return card;
}

/** @param {string} group */
function tokenGrid(group) {
  const cards = site.tokens.filter((token) => token.group === group).map(tokenCard);
  return cards.length ? [make('div', `tokens ${group}`, ...cards)] : [];
}

async function copy() {
  let isCopied = true;
  try {
    await navigator.clipboard.writeText(output.value);
  } catch {
    // There is no clipboard API on a plain http address, and a browser may refuse it.
    output.select();
    isCopied = document.execCommand('copy');
  }
  byId('status').textContent = isCopied ? 'Copied' : 'Selected: copy it now';
}

for (const { title, groups } of SECTIONS) {
  const content = groups.length
    ? groups.flatMap(tokenGrid)
    : site.components.length
      ? [make('div', 'components', ...site.components.map(componentFigure))]
      : [];
  if (!content.length) continue;
  const id = title.split(' ')[0].toLowerCase();
  byId('sections').append(Object.assign(make('section', '', make('h2', '', title), ...content), { id }));
  byId('contents').append(Object.assign(make('a', '', title), { href: `#${id}` }));
}

// Letter spacing has a variable but no card.
for (const [, variable, value] of site.css.matchAll(/^ {2}(--[\w-]+-letter-spacing): (.+);$/gm))
  document.documentElement.style.setProperty(variable, value);

document.title = `Design of ${site.title}`;
fill('title', site.title);
fill('summary', site.theme);
fill('source', site.source);
byId('notes').append(...site.notes.map((note) => make('li', '', note)));
byId('scene').append(...sampleScene());
// By the root of coverage, or the page colour would leave no room for the rest.
const solids = site.tokens.filter(({ group, value, facet }) => group === 'color' && value.startsWith('#') && facet !== 'border');
byId('ribbon').append(
  ...solids
    .filter((token) => token === solids.find(({ value }) => value === token.value))
    .map(({ variable, coverage }) =>
      styled(make('span', ''), [
        ['background', `var(${variable})`],
        ['flex', `${1 + 40 * Math.sqrt(coverage)}`],
      ]),
    ),
);
viewPicker.append(...site.views.map(({ label }) => new Option(label)));
viewPicker.hidden = site.views.length < 2;
viewPicker.addEventListener('change', () => update());
byId('copy').addEventListener('click', copy);
byId('reset').addEventListener('click', () => {
  for (const changed of edits.values()) changed.clear();
  update();
});
update();
