// The ranking, the trials, the reasons why some are not ranked, and the trials under way.

/** The interval, the trials and the mean of a row, on a scale of 0 to 1. @param {Row} row @param {Look} look */
function spreadOf({ score, interval, trials, standing }, look) {
  if (score === undefined || (standing !== 'ranked' && standing !== 'blank_page')) return null;
  const at = (/** @type {number} */ value) => `${value * 100}%`;
  return svg(
    'svg',
    { style: look.style, 'aria-hidden': 'true' },
    svg('line', { x2: '100%', y1: 11, y2: 11 }),
    ...[0, 0.5, 1].map((tick) => svg('line', { x1: at(tick), x2: at(tick), y1: 7, y2: 15 })),
    interval && svg('rect', { x: at(interval.low), width: at(interval.high - interval.low), y: 4, height: 14, rx: 3 }),
    svg('line', { class: 'mean', x1: at(score), x2: at(score), y1: 1, y2: 21 }),
    ...trials.map((trial) => svg('circle', { cx: at(trial.score), cy: 11, r: 3 })),
  );
}

/** A single trial ties with everything, which is said once under the table. @param {Row} row @param {Group} group */
function tieOf(row, group) {
  const names = group.table
    .filter((other) => other.interval && row.interval && row.tied_with?.includes(other.name))
    .map((other) => other.name)
    .join(', ');
  return names !== '' && h('small', { title: `Cannot be told apart from ${names}` }, `≈ ${names}`);
}

/** @param {Row} row @param {Look} look @param {string | undefined} detail */
function whoCell(row, look, detail) {
  const rank = row.rank ? h('span', { class: row.rank === 1 ? 'rank first' : 'rank' }, row.place) : h('span');
  return h(
    'th',
    { scope: 'row', class: 'left' },
    h('div', { class: 'who' }, rank, mark(look), h('span', {}, row.name, ' ', h('small', {}, detail))),
  );
}

/** @param {Row} row */
function scoreCell({ score, interval }) {
  return h(
    'td',
    { class: 'score' },
    h('b', {}, score === undefined ? '–' : showScore(score)),
    ' ',
    interval && h('small', {}, `${showScore(interval.low)} to ${showScore(interval.high)}`),
  );
}

/**
 * A line under a row, with its marks and what went wrong in it.
 * @param {Row} row
 * @param {string[]} remarks
 * @param {number} columns
 */
function notesUnder(row, remarks, columns) {
  if (!row.marks.length && !remarks.length) return null;
  const notes = h(
    'div',
    {},
    ...row.marks.map((label) => badge('warn', label)),
    ...remarks.map((remark) => h('span', {}, remark)),
  );
  return h('tr', { class: 'notes' }, h('td', { class: 'left', colspan: columns }, notes));
}

/** @param {Group} group */
function showByRecording(group) {
  const [headings, ...rows] = group.by_recording;
  byId('recordings').hidden = !headings;
  if (!headings) return;
  const agentHeading = (/** @type {string} */ name) =>
    h('th', { scope: 'col', class: 'left' }, h('span', { class: 'named' }, mark(lookOf(group, name)), name));
  fill(
    'by-recording',
    h('thead', {}, h('tr', {}, h('th', { scope: 'col', class: 'left' }, headings[0]), ...headings.slice(1).map(agentHeading))),
    h(
      'tbody',
      {},
      ...rows.map(([recording, ...scores]) =>
        h(
          'tr',
          {},
          h('th', { scope: 'row', class: 'left' }, recording),
          ...scores.map((score) => h('td', { class: 'left' }, score)),
        ),
      ),
    ),
  );
}

/** @param {Group} group */
function showTables(group) {
  /** @type {(text: Child, style?: string, title?: string) => HTMLElement} */
  const heading = (text, style, title) => h('th', { scope: 'col', class: style, title }, text);
  const headings = () => group.columns.map((column) => heading(column.heading, undefined, column.hint));
  const cells = (/** @type {Row} */ row) => row.cells.map((cell) => h('td', {}, cell));
  const scale = h('span', { class: 'ends' }, h('span', {}, '0'), h('span', {}, '95% interval'), h('span', {}, '1'));

  fill(
    'ranking',
    h(
      'thead',
      {},
      h(
        'tr',
        {},
        heading('Rank and agent', 'left'),
        heading(group.headline),
        heading(scale, 'spread'),
        heading('Trials'),
        ...headings(),
      ),
    ),
    h(
      'tbody',
      {},
      ...group.table.flatMap((row) => {
        const look = lookOf(group, row.name);
        const figures = h(
          'tr',
          { class: !row.rank && 'aside' },
          whoCell(row, look, row.standing === 'blank_page' ? 'the floor' : row.model),
          scoreCell(row),
          h('td', { class: 'spread left' }, spreadOf(row, look), tieOf(row, group), standingBadge(row.standing)),
          h('td', {}, row.count),
          ...cells(row),
        );
        // Why a trial is not ranked is told further down, with its evidence.
        return [figures, notesUnder(row, row.rank ? row.remarks : [], figures.children.length)];
      }),
    ),
  );
  fill('ties', ...group.ties.map((sentence) => h('li', {}, sentence)));
  fill('footnotes', ...group.footnotes.map((sentence) => h('li', {}, sentence)));

  fill('trials-title', `Every trial (${group.trials.length})`);
  fill(
    'trials',
    h('thead', {}, h('tr', {}, heading('Trial', 'left'), heading(group.headline), heading('Standing', 'left'), ...headings())),
    h(
      'tbody',
      {},
      ...group.trials.map((row) =>
        h(
          'tr',
          { class: row.standing !== 'ranked' && 'aside' },
          whoCell(row, lookOf(group, row.name), row.path),
          scoreCell(row),
          h('td', { class: 'left' }, standingBadge(row.standing) || 'Ranked', h('small', {}, row.marks.join(', '))),
          ...cells(row),
        ),
      ),
    ),
  );
}

/** The first few signs of cheating, and the rest folded away. @param {NonNullable<Row['evidence']>} signs */
function evidenceOf(signs) {
  const items = signs.map(({ text, image_path }) =>
    h(
      'li',
      {},
      image_path &&
        h('a', { href: image_path }, h('img', { src: image_path, alt: 'The evidence, at full size', loading: 'lazy' })),
      h('span', {}, text),
    ),
  );
  const rest = items.splice(3);
  return [
    items.length > 0 && h('ul', {}, ...items),
    rest.length > 0 && h('details', {}, h('summary', {}, `${rest.length} more`), h('ul', {}, ...rest)),
  ];
}

/** @param {Group} group */
function showReasons(group) {
  const unranked = group.trials.filter((trial) => trial.standing !== 'ranked');
  byId('unranked').hidden = !unranked.length;
  fill(
    'reasons',
    ...unranked.map((trial) =>
      h(
        'li',
        {},
        standingBadge(trial.standing),
        h('p', {}, h('b', {}, trial.name), ': ', trial.remarks.join(' ')),
        ...evidenceOf(trial.evidence ?? []),
      ),
    ),
  );
}

/** @param {ProgressRow[]} rows */
function showProgress(rows) {
  byId('live').hidden = !rows.length;
  const headings = ['Trial', 'State', 'Budget spent', 'Time left', 'Score', 'Cost', 'Last output'];
  fill(
    'progress',
    h('thead', {}, h('tr', {}, ...headings.map((text, place) => h('th', { scope: 'col', class: place < 3 && 'left' }, text)))),
    h(
      'tbody',
      {},
      ...rows.map((row) =>
        h(
          'tr',
          { class: !row.is_running && 'aside' },
          h('th', { scope: 'row', class: 'left' }, row.name),
          h('td', { class: 'left' }, row.state, row.outage && h('small', {}, row.outage)),
          h('td', {}, h('progress', { value: row.spent, 'aria-label': `Budget spent by ${row.name}` })),
          ...[row.time_left, row.score, row.cost, row.last_output].map((cell) => h('td', {}, cell)),
        ),
      ),
    ),
  );
}
