// Puts the report together, and keeps the chosen assertion and view in the address so that a link leads back to them.

/** @type {ReportData} */
const report = readData();
const assertSteps = /** @type {AssertStep[]} */ (report.steps.filter((step) => step.assertion));
const failedSteps = assertSteps.filter((step) => !step.assertion.passed);
const failuresOnly = /** @type {HTMLInputElement} */ (byId('failures'));
const VIEWS = [...byId('views').querySelectorAll('input')].map((radio) => radio.value);
const listedSteps = () => (failuresOnly.checked ? failedSteps : assertSteps);

let currentStep = failedSteps[0] ?? assertSteps[0];

/** @param {StepEntry} step */
function captionOf(step) {
  return step.description || `Assertion ${step.assertion?.screenshot_index}`;
}

/** @param {Record<string, number | undefined>} scores */
function figures(scores) {
  return Object.entries(scores).map(
    ([name, score]) => score !== undefined && h('div', {}, h('dt', {}, name), h('dd', {}, showScore(score))),
  );
}

function showSummary() {
  const { summary } = report;
  const isFlagged = summary.integrity?.status === 'flagged';
  const started = new Date(summary.started_at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  /** @type {(tone: string, lead: string, ...text: Child[]) => HTMLElement} */
  const notice = (tone, lead, ...text) => h('p', { class: `notice ${tone}` }, h('b', {}, `${lead}: `), ...text);
  const stepFaults = report.steps.filter((step) => step.status === 'failed' && !step.assertion?.subject_path);

  fill('title', report.title);
  fill('status', summary.status === 'success' ? badge('good', 'Passed') : badge('bad', isFlagged ? 'Flagged' : 'Failed'));
  const size = report.viewport && `${report.viewport.width}×${report.viewport.height}`;
  fill(
    'about',
    [
      'CloneBench',
      summary.source_recording,
      size,
      started,
      `${summary.duration_seconds.toFixed(1)} s`,
      summary.integrity && `integrity ${summary.integrity.status}`,
    ]
      .filter(Boolean)
      .join(' · '),
  );
  fill(
    'totals',
    ...figures({ Score: summary.score, Fidelity: summary.fidelity, Interaction: summary.interaction, SSIM: summary.ssim_score }),
  );
  fill(
    'notices',
    ...(summary.integrity?.evidence ?? []).map(({ message, image_path }) =>
      notice('bad', 'Integrity', message, ' ', image_path && h('a', { href: image_path }, 'See the evidence')),
    ),
    ...stepFaults.map(({ index, notes, description }) =>
      notice(
        'bad',
        `Step ${index + 1} failed`,
        summary.failed_steps?.find((step) => step.index === index)?.reason ?? notes?.split('\n').at(-1) ?? description,
      ),
    ),
    ...(summary.guesses ?? []).map(({ index, reason }) => notice('warn', `Step ${index + 1} was a guess`, reason)),
    ...(summary.warnings ?? []).map((warning) => notice('warn', 'Warning', warning)),
  );
  fill(
    'count',
    failedSteps.length ? `${failedSteps.length} of ${assertSteps.length} assertions failed` : 'Every assertion passed',
  );
  failuresOnly.disabled = !failedSteps.length;
}

function showFilmstrip() {
  fill(
    'filmstrip',
    ...listedSteps().map((step) => {
      const { passed, score, screenshot_index, subject_path, recording_path } = step.assertion;
      const meter = h('span', { class: 'meter' });
      meter.style.setProperty('--score', `${score * 100}%`);
      return h(
        'li',
        { class: passed ? 'good' : 'bad' },
        h(
          'button',
          { title: captionOf(step), click: () => select(step) },
          h('img', { loading: 'lazy', src: subject_path ?? recording_path, alt: '' }),
          meter,
          h('span', { class: 'row' }, h('b', { class: 'grow' }, passed ? '✓ Pass' : '✕ Fail'), h('strong', {}, showScore(score))),
          h('small', {}, `${screenshot_index} · ${captionOf(step)}`),
        ),
      );
    }),
  );
  select(listedSteps().includes(currentStep) ? currentStep : listedSteps()[0]);
}

/** @param {AssertStep} step */
function select(step) {
  const { assertion } = (currentStep = step);
  for (const [n, button] of [...byId('filmstrip').querySelectorAll('button')].entries()) {
    button.ariaCurrent = String(listedSteps()[n] === step);
    if (listedSteps()[n] === step) button.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }
  fill('caption', captionOf(step));
  fill('verdict', assertion.passed ? badge('good', 'Pass') : badge('bad', 'Fail'));
  // The figures beside it say the same as the brackets.
  fill('reasoning', assertion.reasoning.replace(/ \(fidelity [^)]*\)/, ''));
  fill(
    'scores',
    ...figures({
      Score: assertion.score,
      Fidelity: assertion.fidelity,
      Interaction: assertion.interaction,
      SSIM: assertion.ssim_score,
    }),
  );
  showFindings(step);
  showApproval(step);
  markSteps(step);
  setView(viewer.view);
}

/** @param {string} view */
function setView(view) {
  showImages(currentStep.assertion, view);
  lightFinding();
  history.replaceState(null, '', `#${currentStep.assertion.screenshot_index}/${view}`);
}

function followAddress() {
  const [number, view] = location.hash.slice(1).split('/');
  currentStep = assertSteps.find((step) => String(step.assertion.screenshot_index) === number) ?? currentStep;
  if (VIEWS.includes(view)) viewer.view = view;
  showFilmstrip();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const move = (/** @type {number} */ by) => select(listedSteps()[listedSteps().indexOf(currentStep) + by] ?? currentStep);
  const usesArrows = event.target instanceof Element && event.target.matches('[type=range], [type=radio], .zoomed .pane');
  /** @type {Record<string, (() => unknown) | false | undefined>} */
  const actions = {
    ...Object.fromEntries(VIEWS.map((view, n) => [n + 1, () => setView(view)])),
    arrowleft: !usesArrows && (() => move(-1)),
    arrowright: !usesArrows && (() => move(1)),
    '+': () => stepZoom(1),
    '=': () => stepZoom(1),
    '-': () => stepZoom(-1),
    0: () => zoomTo(undefined),
    f: () => failuresOnly.click(),
    c: () => copyPrompt(currentStep),
  };
  const action = !(event.ctrlKey || event.metaKey || event.altKey) && actions[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
}

showSummary();
fill('steps', ...report.steps.map(stepItem));
followAddress();
addEventListener('hashchange', followAddress);
addEventListener('keydown', onKey);
failuresOnly.addEventListener('change', showFilmstrip);
byId('views').addEventListener('change', (event) => setView(/** @type {HTMLInputElement} */ (event.target).value));
byId('copy').addEventListener('click', () => copyPrompt(currentStep));
