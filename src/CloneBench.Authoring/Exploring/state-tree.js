// Draws Resources/state-tree.html from the report inside it. What came from the site only ever becomes a text node.
export {};

/** @typedef {{ id: string, parent?: string, title: string, page: string, step: string, proposed_by_model?: boolean, screenshot: string }} State */
/**
 * @typedef {{ id: string, kind: string, severity: string, title: string, state: string, page: string, evidence: string[],
 *   steps: string[], screenplay: string, screenshot?: string, prompt: string }} Finding
 */
/** @typedef {{ path: string, steps: number, states: string[] }} Tour */

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @type {{ url: string, ending: string, moves_tried: number, moves_left: number, states: State[], findings: Finding[],
 *   recordings: Tour[], avoided: { what: string, reason: string }[], warnings: string[] }}
 */
const report = JSON.parse(byId('report').textContent ?? '');
const states = new Map(report.states.map((state) => [state.id, state]));
const stateOf = (/** @type {string} */ id) => /** @type {State} */ (states.get(id));

/** @type {(tag: string, attributes?: Record<string, string>, ...children: (Node | string | false | undefined)[]) => HTMLElement} */
function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** @type {(count: number, noun: string) => string} */
const plural = (count, noun) => (count === 1 ? noun : `${noun}s`);
/** @type {(tag: string, items: (Node | string)[]) => HTMLElement} */
const list = (tag, items) => make(tag, {}, ...items.map((item) => make('li', {}, item)));
/** @type {(src: string, alt?: string) => HTMLElement} */
const picture = (src, alt = '') => make('img', { loading: 'lazy', src, alt });
/** @type {(state: State) => string[]} */
const wayTo = (state) => [...(state.parent ? wayTo(stateOf(state.parent)) : []), state.step];
const findingsIn = (/** @type {State} */ state) => report.findings.filter((finding) => finding.state === state.id);
const severityBadge = (/** @type {Finding} */ { severity }) => make('span', { class: `badge ${severity}` }, severity);

function drawHeader() {
  document.title = `Exploration of ${report.url}`;
  byId('site').textContent = report.url;
  /** @type {(count: number, noun: string, section: string, tone?: string) => HTMLElement} */
  const figure = (count, noun, section, tone = '') =>
    make('li', {}, make('a', { href: `#${section}`, class: `card ${tone}` }, make('strong', {}, String(count)), plural(count, noun)));
  byId('figures').append(
    figure(report.states.length, 'state', 'states'),
    figure(report.findings.length, 'finding', 'findings', report.findings[0]?.severity),
    figure(report.recordings.length, 'recording', 'recordings'),
  );
  const cause = { max_states: 'Stopped at --max-states', budget: 'Stopped at --budget', interrupted: 'Interrupted' }[report.ending];
  const tried = `${report.moves_tried} ${plural(report.moves_tried, 'move')}`;
  byId('ending').textContent = cause ? `${cause} after ${tried}, with ${report.moves_left} untried.` : `Tried all ${tried} that were found.`;
}

/** @param {State} state @returns {HTMLElement} */
function treeItem(state) {
  const children = report.states.filter((other) => other.parent === state.id);
  const found = findingsIn(state);
  // Within one page, the step is what tells states apart.
  const [first, second] = state.parent && stateOf(state.parent).title === state.title ? [state.step, state.title] : [state.title, state.step];
  const words = make('span', { class: 'words', title: state.step }, make(first === state.title ? 'strong' : 'span', {}, first), make('small', {}, second));
  const count = `${found.length} ${plural(found.length, 'finding')}`;
  return make(
    'li',
    { role: 'treeitem', 'data-state': state.id, 'aria-label': `${state.title}. ${state.step} ${count}.`, ...(children.length ? { 'aria-expanded': 'true' } : {}) },
    make('div', { class: 'row' }, picture(state.screenshot), words, found.length > 0 && make('span', { class: `badge ${found[0].severity}`, title: count }, String(found.length)), make('span', { class: 'fold' })),
    children.length > 0 && make('ul', { role: 'group' }, ...children.map(treeItem)),
  );
}

/** @param {State} state */
function drawDetail(state) {
  const found = findingsIn(state).map((finding) => make('span', {}, severityBadge(finding), ' ', make('a', { href: `#${finding.id}` }, finding.title)));
  const tour = report.recordings.find((recording) => recording.states.includes(state.id));
  byId('detail').replaceChildren(
    make('div', { class: 'heading' }, make('span', { class: 'badge' }, state.id), make('h3', {}, state.title)),
    make('p', { class: 'muted' }, make('code', {}, state.page), tour && ` · in ${tour.path}`, state.proposed_by_model && ' · proposed by the model'),
    make('a', { href: state.screenshot }, picture(state.screenshot, `Screenshot of ${state.title}`)),
    ...(found.length ? [make('h4', {}, 'Findings here'), list('ul', found)] : []),
    make('h4', {}, 'The way here'),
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
function moveTo(item) {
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
    ArrowDown: () => moveTo(shown[at + 1]),
    ArrowUp: () => moveTo(shown[at - 1]),
    Home: () => moveTo(shown[0]),
    End: () => moveTo(shown.at(-1)),
    ArrowRight: () => (item.ariaExpanded === 'false' ? (item.ariaExpanded = 'true') : moveTo(item.querySelector('[role=treeitem]'))),
    ArrowLeft: () => (item.ariaExpanded === 'true' ? (item.ariaExpanded = 'false') : moveTo(parentItem(item))),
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
    moveTo(item);
    if (target.matches('.fold') && item.ariaExpanded) item.ariaExpanded = String(item.ariaExpanded === 'false');
    // On a phone the detail lies below the tree.
    else if (getComputedStyle(byId('detail')).position === 'static') byId('detail').scrollIntoView({ block: 'nearest' });
  });
  const follow = (/** @type {string} */ hash) => states.has(hash.slice(1)) && moveTo(select(hash.slice(1)));
  document.addEventListener('click', ({ target }) => follow((target instanceof Element && target.closest('a')?.hash) || ''));
  addEventListener('hashchange', () => follow(location.hash));
  select(report.states[0].id);
  follow(location.hash);
}

/** @param {Finding} finding */
function findingCard(finding) {
  const text = make('pre', {}, finding.prompt);
  const prompt = make('details', {}, make('summary', {}, 'Prompt for an agent'), text);
  const copy = make('button', { 'aria-live': 'polite' }, 'Copy the prompt');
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
  const words = make(
    'div', {},
    make('div', { class: 'heading' }, severityBadge(finding), make('h3', {}, finding.title)),
    make('p', { class: 'muted' }, `${finding.id} · ${finding.kind.replaceAll('_', ' ')} · `, make('a', { href: `#${finding.state}` }, stateOf(finding.state).title)),
    make('h4', {}, 'Evidence'), list('ul', finding.evidence),
    make('h4', {}, 'To see it'), list('ol', finding.steps),
    make('p', { class: 'links' }, copy, make('a', { href: finding.screenplay }, 'Screenplay')),
    prompt,
  );
  const shot = finding.screenshot && make('div', {}, make('a', { href: finding.screenshot }, picture(finding.screenshot, `Screenshot of ${finding.id}`)));
  return make('article', { id: finding.id, class: 'card finding' }, words, shot);
}

/** @param {Tour} tour */
function tourCard(tour) {
  const shots = tour.states.map(stateOf).map((state) => make('a', { href: `#${state.id}` }, picture(state.screenshot), state.title));
  const size = `${tour.states.length} ${plural(tour.states.length, 'state')} in ${tour.steps} ${plural(tour.steps, 'step')}`;
  return make('article', { class: 'card' }, make('h3', {}, make('code', {}, tour.path)), make('p', { class: 'muted' }, size), make('div', { class: 'strip' }, ...shots));
}

/** @type {(id: string, parts: HTMLElement[], ifNone?: string) => void} */
function drawSection(id, parts, ifNone) {
  byId(id).append(...(parts.length ? parts : [make('p', { class: 'muted' }, ifNone)]));
  byId(id).hidden = !parts.length && !ifNone;
}

drawHeader();
drawSection('findings', report.findings.map(findingCard), 'No fault showed in these states.');
drawSection('recordings', report.recordings.map(tourCard), 'None was made.');
drawSection('avoided', [...Map.groupBy(report.avoided, ({ reason }) => reason)].map(([reason, things]) =>
  make('details', { class: 'card' }, make('summary', {}, `${reason} (${things.length})`), list('ul', things.map(({ what }) => what)))));
drawSection('warnings', report.warnings.length ? [list('ul', report.warnings)] : []);
drawTree();
