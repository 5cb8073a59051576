// Score over time and score against cost. Each is drawn at the width it has, so that its text stays the size of the page's.

const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200, 86400, 604800];
const LINE_HEIGHT = 15;

/**
 * An empty chart with its axes, whose y runs from 0 to 1.
 * @param {string} id @param {string} description
 * @param {{ end: number, steps: number[], show: (value: number) => string }} axis
 * @param {number} labelRoom
 */
function startChart(id, description, axis, labelRoom) {
  const width = Math.max(byId(id).clientWidth, 240);
  const [height, left, right, top] = [width < 420 ? 240 : 300, 46, width - labelRoom, 10];
  const bottom = height - 26;
  const x = (/** @type {number} */ value) => left + ((right - left) * value) / axis.end;
  const y = (/** @type {number} */ value) => bottom - (bottom - top) * Math.max(0, value);
  const step = axis.steps.find((size) => x(size) - left >= 58) ?? axis.end;
  const ticks = Array.from({ length: Math.floor(axis.end / step + 1e-9) + 1 }, (_, index) => index * step);
  const root = svg(
    'svg',
    { viewBox: `0 0 ${width} ${height}`, height, role: 'img', 'aria-label': description },
    ...[0, 0.25, 0.5, 0.75, 1].flatMap((value) => [
      svg('line', { class: 'grid', x1: left, x2: right, y1: y(value), y2: y(value) }),
      svg('text', { x: left - 8, y: y(value) + 4, 'text-anchor': 'end' }, String(value)),
    ]),
    ...ticks.map((value) => svg('text', { x: x(value), y: height - 7, 'text-anchor': 'middle' }, axis.show(value))),
  );
  fill(id, root);
  return { root, x, y, left, right, top, bottom };
}

/** @param {string} name */
function shortName(name) {
  return name.length > 22 ? `${name.slice(0, 10)}…${name.slice(-11)}` : name;
}

/** A path that holds each value until the next. @param {number[][]} points */
function stairs(points) {
  return points.map(([x, y], index) => (index ? `H${x.toFixed(1)}V${y.toFixed(1)}` : `${x.toFixed(1)} ${y.toFixed(1)}`)).join('');
}

/**
 * The lowest, the mean and the highest of a row's trials at a time.
 * @param {Row} row
 * @param {number} seconds
 * @param {number} measure
 */
function valuesAt(row, seconds, measure) {
  const values = row.trials.flatMap(({ curve }) => (curve.findLast((point) => point[0] <= seconds) ?? curve[0])?.[measure] ?? []);
  return {
    low: Math.min(...values),
    mean: values.reduce((sum, value) => sum + value, 0) / values.length,
    high: Math.max(...values),
  };
}

/** Moves labels apart, keeping their order. @param {number[]} wanted In rising order. @param {number} bottom */
function spaced(wanted, bottom) {
  const placed = [...wanted];
  for (let i = 1; i < placed.length; i++) placed[i] = Math.max(placed[i], placed[i - 1] + LINE_HEIGHT);
  for (let i = placed.length - 1; i >= 0; i--)
    placed[i] = Math.min(placed[i], (placed[i + 1] ?? bottom + LINE_HEIGHT) - LINE_HEIGHT);
  return placed;
}

/** The ranked agents, and the unfinished trials as far as they have got. @param {Group} group */
function chartedRows(group) {
  return group.table.filter((row) => (row.rank || canGoOn(row.standing)) && row.trials.some(({ curve }) => curve.length));
}

/** @param {Group} group @param {string} metric */
function showTimeChart(group, metric) {
  const [budget, measure] = [group.budget_seconds, metric === 'SSIM' ? 2 : 1];
  const rows = chartedRows(group);
  const named = byId('time-chart').clientWidth < 480 ? [] : rows.filter((row) => row.rank).slice(0, 16);
  const room = Math.max(22, ...named.map((row) => 30 + 7.2 * shortName(row.name).length));
  const axis = { end: budget, steps: TIME_STEPS, show: (/** @type {number} */ time) => (time ? showTime(time) : '0') };
  const { root, x, y, left, right, top, bottom } = startChart(
    'time-chart',
    `${metric} over time for each agent. The ranking has the final figures.`,
    axis,
    room,
  );

  const floor = measure === 1 ? group.blank_page?.score : group.blank_page?.ssim_score;
  if (floor !== undefined) {
    root.append(
      svg('path', { class: 'guide', d: `M${left} ${y(floor)}H${right}` }),
      svg('text', { x: right - 4, y: y(floor) - 5, 'text-anchor': 'end' }, 'blank page'),
    );
  }
  for (const row of rows.toReversed()) {
    const { shape, style } = lookOf(group, row.name);
    const times = [
      ...new Set([0, ...row.trials.flatMap(({ curve }) => curve.map((point) => point[0])), row.rank ? budget : 0]),
    ].sort((a, b) => a - b);
    const points = times.map((time) => ({ x: x(time), ...valuesAt(row, time, measure) }));
    const last = points[points.length - 1];
    const back = points.map((point, index) => `V${y(point.low).toFixed(1)}H${(points[index + 1] ?? point).x.toFixed(1)}`);
    const underHighest = `M${stairs(points.map((point) => [point.x, y(point.high)]))}V${bottom}H${left}Z`;
    const underLowest = `M${left} ${bottom}${back.join('')}V${bottom}Z`;
    const band = `${underHighest} ${underLowest}`;
    root.append(
      svg(
        'g',
        { style },
        row.trials.length > 1 && svg('path', { class: 'band', d: band, 'fill-rule': 'evenodd' }),
        svg('path', { class: `curve ${row.standing}`, d: `M${stairs(points.map((point) => [point.x, y(point.mean)]))}` }),
        svg('path', { class: `point ${row.standing}`, d: shape, transform: `translate(${last.x} ${y(last.mean)})` }),
      ),
    );
  }
  const labels = named.map((row) => ({ row, y: y(valuesAt(row, budget, measure).mean) })).sort((a, b) => a.y - b.y);
  spaced(
    labels.map((label) => label.y),
    bottom,
  ).forEach((place, index) => {
    const { name } = labels[index].row;
    root.append(svg('text', { class: 'label', style: lookOf(group, name).style, x: right + 12, y: place + 4 }, shortName(name)));
  });

  const cursor = root.appendChild(svg('path', { class: 'guide' }));
  const read = (/** @type {number} */ seconds) => {
    cursor.setAttribute('d', seconds < budget ? `M${x(seconds)} ${top}V${bottom}` : '');
    fill(
      'readout',
      h('li', { class: 'quiet' }, seconds < budget ? `At ${showTime(seconds)}:` : 'Latest:'),
      ...rows.map((row) =>
        h(
          'li',
          { class: 'named' },
          mark(lookOf(group, row.name)),
          row.name,
          !row.rank && ' (unfinished)',
          h('b', {}, showScore(valuesAt(row, seconds, measure).mean)),
        ),
      ),
      rows.some((row) => row.trials.length > 1) && h('li', { class: 'quiet' }, 'Shaded: lowest to highest trial.'),
    );
  };
  root.addEventListener('pointermove', (event) => {
    const { clientX } = /** @type {PointerEvent} */ (event);
    const share = (clientX - root.getBoundingClientRect().left - left) / (right - left);
    read(budget * Math.min(1, Math.max(0, share)));
  });
  root.addEventListener('pointerleave', () => read(budget));
  read(budget);
}

/** @param {Group} group */
function showCostChart(group) {
  const rows = chartedRows(group);
  const priced = rows.flatMap((row) =>
    row.cost_usd === undefined || row.score === undefined ? [] : { row, cost: row.cost_usd, score: row.score },
  );
  const most = Math.max(0, ...priced.flatMap(({ row }) => row.trials.map((trial) => trial.cost_usd ?? 0))) || 1;
  const steps = [0.1, 0.2, 0.5, 1, 2].map((factor) => factor * 10 ** Math.floor(Math.log10(most)));
  const axis = {
    end: most * 1.08,
    steps: [...steps, steps[2] * 10],
    show: (/** @type {number} */ cost) => `$${cost.toFixed(most >= 10 || !cost ? 0 : most >= 0.1 ? 2 : 4)}`,
  };
  const { root, x, y, right, top } = startChart(
    'cost-chart',
    'Mean score against mean cost for each agent. The ranking has the same figures.',
    axis,
    22,
  );

  const ranked = priced.filter(({ row }) => row.rank);
  const best = ranked
    .filter((one) => !ranked.some((other) => other.cost <= one.cost && other.score > one.score))
    .sort((a, b) => a.cost - b.cost);
  if (best.length > 1)
    root.append(svg('path', { class: 'guide', d: `M${stairs(best.map(({ cost, score }) => [x(cost), y(score)]))}H${right}` }));
  for (const { row, cost, score } of priced) {
    const { shape, style } = lookOf(group, row.name);
    root.append(
      svg(
        'g',
        { style },
        svg('title', {}, `${row.name}: ${showScore(score)} for $${cost.toFixed(2)}`),
        row.interval &&
          svg('path', {
            class: 'whisker',
            d: `M${x(cost) - 3} ${y(row.interval.low)}h6m-3 0V${y(row.interval.high)}m-3 0h6`,
            fill: 'none',
          }),
        ...row.trials.map((trial) => svg('circle', { class: 'trial', cx: x(trial.cost_usd ?? 0), cy: y(trial.score), r: 3 })),
        svg('path', { class: `point ${row.standing}`, d: shape, transform: `translate(${x(cost)} ${y(score)}) scale(1.25)` }),
      ),
    );
  }

  /** @type {{ x: number, y: number, width: number }[]} */
  const taken = priced.map(({ cost, score }) => ({ x: x(cost) - 8, y: y(score), width: 16 }));
  for (const { row, cost, score } of priced) {
    const width = 7.2 * shortName(row.name).length;
    const spots = [-11, 11, -26, 26]
      .flatMap((rise) => [x(cost) + 10, x(cost) - 10 - width].map((start) => ({ x: start, y: y(score) + rise, width })))
      .filter((spot) => spot.x > 0 && spot.x + width < right + 20 && spot.y > top - 4);
    const isFree = (/** @type {typeof taken[0]} */ spot) =>
      taken.every(
        (other) => Math.abs(other.y - spot.y) >= LINE_HEIGHT - 1 || other.x >= spot.x + width || spot.x >= other.x + other.width,
      );
    const spot = spots.find(isFree) ?? spots[0] ?? { x: 0, y: y(score) + 11, width };
    taken.push(spot);
    const anchor = spot.x > x(cost) ? { x: spot.x, 'text-anchor': 'start' } : { x: spot.x + width, 'text-anchor': 'end' };
    root.append(
      svg('text', { class: 'label', style: lookOf(group, row.name).style, y: spot.y + 4, ...anchor }, shortName(row.name)),
    );
  }

  const unknown = rows.filter((row) => row.cost_usd === undefined).map((row) => row.name);
  fill(
    'cost-note',
    priced.length > 0 && 'Cost of one trial. ',
    priced.length > ranked.length && 'Hollow: unfinished. ',
    best.length > 1 && 'Dashed: the best score for the money. ',
    unknown.length > 0 && `Not drawn, because the cost is unknown: ${unknown.join(', ')}.`,
  );
}
