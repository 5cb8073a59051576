// Draws tokens and components. Everything from the site is set as text or through the CSSOM, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string | undefined)[]} children
 */
function make(tag, className, ...children) {
  return h(tag, { class: className || undefined }, ...children);
}

/** @template {HTMLElement} T @param {T} element @param {Style} style */
function styled(element, style) {
  for (const [property, value] of style) element.style.setProperty(property, value);
  return element;
}

/** What shows a token's value. @param {Token} token */
function tokenSpecimen({ group, variable, facet, backdrop, sample, transform, value: measured }) {
  const value = `var(${variable})`;
  const onBackdrop = (/** @type {Node} */ mark) => styled(make('div', 'paint', mark), [['background', backdrop ?? '']]);
  switch (group) {
    case 'color':
      // White text or a faint line shows only against what it was seen on.
      if (facet === 'ink') return onBackdrop(styled(make('b', 'letters', 'Aa'), [['color', value]]));
      if (facet === 'border') return onBackdrop(styled(make('div', 'frame'), [['border-color', value]]));
      if (!measured.startsWith('#')) return onBackdrop(styled(make('div', 'frame'), [['background', value]]));
      return styled(make('div', 'paint'), [['background', value]]);
    case 'gradient':
      return styled(make('div', 'paint'), [['background', value]]);
    case 'font':
      return styled(make('span', '', 'Quick zephyrs blow, vexing daft Jim 0123456789'), [['font', `28px ${value}`]]);
    case 'font-size':
      return styled(make('span', '', 'Aa'), [['font', `${value}/1 var(--font-body)`]]);
    case 'type':
      return styled(make('span', '', sample), [
        ['font', value],
        ['letter-spacing', `var(${variable}-letter-spacing)`],
        ['text-transform', transform ?? 'none'],
      ]);
    case 'radius':
      return styled(make('div', 'shape'), [['border-radius', value]]);
    case 'shadow':
      return styled(make('div', 'sheet'), [['box-shadow', value]]);
    case 'layout':
      return styled(make('div', 'bar'), [['width', `calc(${value} / 10)`]]);
    default:
      return styled(make('div', 'bar'), [['width', value]]);
  }
}

/** @param {Component} component @param {Style} state */
function componentSpecimen({ kind, label, name, style }, state = []) {
  return styled(make('div', `specimen ${kind}`, make('span', '', label || (kind === 'button' ? '✦' : name))), [
    ...style,
    ...state,
  ]);
}

/** The component at rest, and beside it each state that was captured. @param {Component} component */
function componentFigure(component) {
  const specimens = [componentSpecimen(component), ...component.states.map(({ style }) => componentSpecimen(component, style))];
  const states = component.states.length ? ` at rest, ${component.states.map(({ name }) => name).join(', ')}` : '';
  return make(
    'figure',
    '',
    styled(make('div', 'showcase', ...specimens), [['background', component.backdrop]]),
    make('figcaption', '', component.name, make('span', 'hint', states)),
  );
}

/** A small page made of the site's own components, or of its tokens where it has none. */
function sampleScene() {
  const isOnPage = (/** @type {Component} */ { backdrop }) => /^var\(--color-(background|surface(-\d)?)\)$/.test(backdrop);
  const all = (/** @type {string} */ kind) =>
    site.components.filter((component) => component.kind === kind && isOnPage(component));
  const [[header], [card], [input]] = [all('header'), all('card'), all('input')];
  const buttons = all('button')
    .filter(({ label }) => label)
    .slice(0, 2)
    .map((button) => componentSpecimen(button));
  const hasPrimary = all('button').some(({ name }) => name === 'Primary button');
  const heading = site.tokens.find(({ group, name }) => group === 'type' && /^h\d/.test(name));

  const inside = make(
    'div',
    'stack',
    make('p', '', 'What belongs together goes on a card.'),
    input && componentSpecimen(input),
    make(
      'div',
      'row',
      hasPrimary ? undefined : make('span', 'fallback', 'Primary'),
      ...buttons,
      ...all('badge')
        .slice(0, 1)
        .map((badge) => componentSpecimen(badge)),
    ),
  );
  return [
    header && componentSpecimen({ ...header, label: site.title }),
    make(
      'div',
      'scene-body',
      styled(make('p', '', 'Everything in one place'), [['font', heading ? `var(${heading.variable})` : '700 24px sans-serif']]),
      make('p', 'quiet', 'This sample is drawn with the tokens on this page.'),
      card
        ? styled(
            make('div', 'panel', inside),
            card.style.filter(([property]) => property !== 'padding'),
          )
        : make('div', 'panel', inside),
    ),
  ].filter((part) => part !== undefined);
}
