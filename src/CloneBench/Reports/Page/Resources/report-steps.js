// The log: each step with how its targets were matched, and what the browser complained of.

/** @param {StepEntry} step */
function stepItem(step) {
  const outcome = {
    completed: badge('good', step.assertion ? 'Pass' : 'Done'),
    failed: badge('bad', 'Fail'),
    skipped: badge('warn', 'Skipped'),
  };
  const details = [
    ...(step.notes?.split('\n') ?? []).map((note) => h('li', {}, note)),
    ...(step.console_errors ?? []).map((error) => h('li', {}, h('b', {}, 'Console error: '), h('code', {}, error))),
    ...(step.failed_requests ?? []).map(({ url, reason }) =>
      h('li', {}, h('b', {}, 'Failed request: '), h('code', {}, `${reason} ${url}`)),
    ),
  ];
  const { assertion } = step;
  const open = () => {
    select(/** @type {AssertStep} */ (step));
    byId('viewer').scrollIntoView({ block: 'nearest' });
  };
  return h(
    'li',
    {},
    h('span', { class: 'quiet' }, String(step.index + 1)),
    outcome[step.status],
    assertion
      ? h('button', { click: open }, `${captionOf(step)} ${showScore(assertion.score)}`)
      : h('span', {}, step.description || step.type),
    h('time', { class: 'quiet' }, `${((Date.parse(step.completed_at) - Date.parse(step.started_at)) / 1000).toFixed(1)} s`),
    details.length > 0 && h('ul', {}, ...details),
  );
}

/** Marks an assertion's step and the actions that lead to it from the one before. @param {AssertStep} current */
function markSteps(current) {
  const previous = assertSteps.findLast((step) => step.index < current.index)?.index ?? -1;
  for (const [index, item] of [...byId('steps').children].entries())
    item.classList.toggle('current', index > previous && index <= current.index);
}
