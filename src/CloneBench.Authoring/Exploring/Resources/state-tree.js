// Draws state-tree.html from the report. What came from the site only ever becomes a text node.

/**
 * @typedef {{ id: string, parent?: string, title: string, page: string, step: string, proposed_by_model?: boolean, screenshot:
 * string }} State
 */
/**
 * @typedef {{ id: string, kind: string, severity: string, title: string, state: string, page: string, evidence: string[],
 *   steps: string[], screenplay: string, screenshot?: string, prompt: string }} Finding
 */
/** @typedef {{ path: string, steps: number, states: string[] }} Tour */

/**
 * @type {{ url: string, ending: string, moves_tried: number, moves_left: number, states: State[], findings: Finding[],
 *   recordings: Tour[], avoided: { what: string, reason: string }[], links_left: string[], warnings: string[] }}
 */
const report = readData();
const states = new Map(report.states.map((state) => [state.id, state]));
const stateOf = (/** @type {string} */ id) => /** @type {State} */ (states.get(id));

/** @type {(count: number, noun: string) => string} */
const plural = (count, noun) => (count === 1 ? noun : `${noun}s`);
/** @type {(tag: 'ol' | 'ul', items: (Node | string)[]) => HTMLElement} */
const list = (tag, items) => h(tag, {}, ...items.map((item) => h('li', {}, item)));
/** @type {(src: string, alt?: string) => HTMLElement} */
const picture = (src, alt = '') => h('img', { loading: 'lazy', src, alt });
/** @type {(state: State) => string[]} */
const wayTo = (state) => [...(state.parent ? wayTo(stateOf(state.parent)) : []), state.step];
const findingsIn = (/** @type {State} */ state) => report.findings.filter((finding) => finding.state === state.id);
const severityBadge = (/** @type {Finding} */ { severity }) => h('span', { class: `badge ${severity}` }, severity);

function drawHeader() {
  document.title = `Exploration of ${report.url}`;
  byId('site').textContent = report.url;
  /** @type {(count: number, noun: string, section: string, tone?: string) => HTMLElement} */
  const figure = (count, noun, section, tone = '') =>
    h('li', {}, h('a', { href: `#${section}`, class: `card ${tone}` }, h('strong', {}, String(count)), plural(count, noun)));
  byId('figures').append(
    figure(report.states.length, 'state', 'states'),
    figure(report.findings.length, 'finding', 'findings', report.findings[0]?.severity),
    figure(report.recordings.length, 'recording', 'recordings'),
  );
  const cause = { max_states: 'Stopped at --max-states', budget: 'Stopped at --budget', interrupted: 'Interrupted' }[
    report.ending
  ];
  const tried = `${report.moves_tried} ${plural(report.moves_tried, 'move')}`;
  byId('ending').textContent = cause
    ? `${cause} after ${tried}, with ${report.moves_left} untried.`
    : `Tried all ${tried} that were found.`;
}

/** @param {State} state @returns {HTMLElement} */
function treeItem(state) {
  const children = report.states.filter((other) => other.parent === state.id);
  const found = findingsIn(state);
  // Within one page, the step is what tells states apart.
  const [first, second] =
    state.parent && stateOf(state.parent).title === state.title ? [state.step, state.title] : [state.title, state.step];
  const words = h(
    'span',
    { class: 'words', title: state.step },
    h(first === state.title ? 'strong' : 'span', {}, first),
    h('small', {}, second),
  );
  const count = `${found.length} ${plural(found.length, 'finding')}`;
  return h(
    'li',
    {
      role: 'treeitem',
      'data-state': state.id,
      'aria-label': `${state.title}. ${state.step} ${count}.`,
      ...(children.length ? { 'aria-expanded': 'true' } : {}),
    },
    h(
      'div',
      { class: 'row' },
      picture(state.screenshot),
      words,
      found.length > 0 && h('span', { class: `badge ${found[0].severity}`, title: count }, String(found.length)),
      h('span', { class: 'fold' }),
    ),
    children.length > 0 && h('ul', { role: 'group' }, ...children.map(treeItem)),
  );
}

/** @param {State} state */
function drawDetail(state) {
  const found = findingsIn(state).map((finding) =>
    h('span', {}, severityBadge(finding), ' ', h('a', { href: `#${finding.id}` }, finding.title)),
  );
  const tour = report.recordings.find((recording) => recording.states.includes(state.id));
  byId('detail').replaceChildren(
    h('div', { class: 'heading' }, h('span', { class: 'badge' }, state.id), h('h3', {}, state.title)),
    h(
      'p',
      { class: 'muted' },
      h('code', {}, state.page),
      tour && ` · in ${tour.path}`,
      state.proposed_by_model && ' · proposed by the model',
    ),
    h('a', { href: state.screenshot }, picture(state.screenshot, `Screenshot of ${state.title}`)),
    ...(found.length ? [h('h4', {}, 'Findings here'), list('ul', found)] : []),
    h('h4', {}, 'The way here'),
    list('ol', wayTo(state)),
  );
}

const treeItems = () => /** @type {HTMLElement[]} */ ([...document.querySelectorAll('[role=treeitem]')]);
const parentItem = (/** @type {Element} */ item) => item.parentElement?.closest('[role=treeitem]');

/** @param {string} id */
function select(id) {
  for (const item of treeItems()) {
    item.ariaSelected = String(item.dataset.state === id);
    item.tabIndex = item.dataset.state === id ? 0 : -1;
  }
  const chosen = /** @type {HTMLElement} */ (treeItems().find((item) => item.dataset.state === id));
  for (let above = parentItem(chosen); above; above = parentItem(above)) above.ariaExpanded = 'true';
  drawDetail(stateOf(id));
  return chosen;
}

/** @param {Element | null | undefined} item */
function focusItem(item) {
  if (!(item instanceof HTMLElement) || !item.dataset.state) return;
  select(item.dataset.state).focus({ preventScroll: true });
  item.firstElementChild?.scrollIntoView({ block: 'nearest' });
  history.replaceState(null, '', `#${item.dataset.state}`);
}

/** @param {KeyboardEvent} event */
function steer(event) {
  const shown = treeItems().filter((item) => item.checkVisibility());
  const at = shown.findIndex((item) => item === event.target);
  const item = shown[at];
  const act = {
    ArrowDown: () => focusItem(shown[at + 1]),
    ArrowUp: () => focusItem(shown[at - 1]),
    Home: () => focusItem(shown[0]),
    End: () => focusItem(shown.at(-1)),
    ArrowRight: () =>
      item.ariaExpanded === 'false' ? (item.ariaExpanded = 'true') : focusItem(item.querySelector('[role=treeitem]')),
    ArrowLeft: () => (item.ariaExpanded === 'true' ? (item.ariaExpanded = 'false') : focusItem(parentItem(item))),
  }[event.key];
  if (!act || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  act();
}

function drawTree() {
  byId('tree').append(treeItem(report.states[0]));
  byId('tree').addEventListener('keydown', steer);
  byId('tree').addEventListener('click', ({ target }) => {
    const item = target instanceof Element && target.closest('.row')?.parentElement;
    if (!item) return;
    focusItem(item);
    if (target.matches('.fold') && item.ariaExpanded) item.ariaExpanded = String(item.ariaExpanded === 'false');
    // On a phone the detail lies below the tree.
    else if (getComputedStyle(byId('detail')).position === 'static') byId('detail').scrollIntoView({ block: 'nearest' });
  });
  const follow = (/** @type {string} */ hash) => states.has(hash.slice(1)) && focusItem(select(hash.slice(1)));
  document.addEventListener('click', ({ target }) => follow((target instanceof Element && target.closest('a')?.hash) || ''));
  addEventListener('hashchange', () => follow(location.hash));
  select(report.states[0].id);
  follow(location.hash);
}

/** @param {Finding} finding */
function findingCard(finding) {
  const text = h('pre', {}, finding.prompt);
  const prompt = h('details', {}, h('summary', {}, 'Prompt for an agent'), text);
  const copy = h('button', { 'aria-live': 'polite' }, 'Copy the prompt');
  copy.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(finding.prompt);
      copy.textContent = 'Copied';
    } catch {
      prompt.setAttribute('open', '');
      getSelection()?.selectAllChildren(text);
      copy.textContent = 'Selected: copy it by hand';
    }
  });
  const words = h(
    'div',
    {},
    h('div', { class: 'heading' }, severityBadge(finding), h('h3', {}, finding.title)),
    h(
      'p',
      { class: 'muted' },
      `${finding.id} · ${finding.kind.replaceAll('_', ' ')} · `,
      h('a', { href: `#${finding.state}` }, stateOf(finding.state).title),
    ),
    h('h4', {}, 'Evidence'),
    list('ul', finding.evidence),
    h('h4', {}, 'To see it'),
    list('ol', finding.steps),
    h('p', { class: 'links' }, copy, h('a', { href: finding.screenplay }, 'Screenplay')),
    prompt,
  );
  const shot =
    finding.screenshot &&
    h('div', {}, h('a', { href: finding.screenshot }, picture(finding.screenshot, `Screenshot of ${finding.id}`)));
  return h('article', { id: finding.id, class: 'card finding' }, words, shot);
}

/** @param {Tour} tour */
function tourCard(tour) {
  const shots = tour.states.map(stateOf).map((state) => h('a', { href: `#${state.id}` }, picture(state.screenshot), state.title));
  const size = `${tour.states.length} ${plural(tour.states.length, 'state')} in ${tour.steps} ${plural(tour.steps, 'step')}`;
  return h(
    'article',
    { class: 'card' },
    h('h3', {}, h('code', {}, tour.path)),
    h('p', { class: 'muted' }, size),
    h('div', { class: 'strip' }, ...shots),
  );
}

/** @type {(id: string, parts: HTMLElement[], ifNone?: string) => void} */
function drawSection(id, parts, ifNone) {
  byId(id).append(...(parts.length ? parts : [h('p', { class: 'muted' }, ifNone)]));
  byId(id).hidden = !parts.length && !ifNone;
}

drawHeader();
drawSection('findings', report.findings.map(findingCard), 'No fault showed in these states.');
drawSection('recordings', report.recordings.map(tourCard), 'None was made.');
drawSection(
  'avoided',
  [...Map.groupBy(report.avoided, ({ reason }) => reason)].map(([reason, things]) =>
    h(
      'details',
      { class: 'card' },
      h('summary', {}, `${reason} (${things.length})`),
      list(
        'ul',
        things.map(({ what }) => what),
      ),
    ),
  ),
);
drawSection('links-left', report.links_left.length ? [list('ul', report.links_left)] : []);
drawSection('warnings', report.warnings.length ? [list('ul', report.warnings)] : []);
drawTree();
