// How an agent is drawn wherever it appears: a colour, and a shape for those who cannot tell the colours apart.

const SHAPES = [
  'M-5.5 0a5.5 5.5 0 1 0 11 0a5.5 5.5 0 1 0-11 0',
  'M-5-5h10v10h-10z',
  'M0-7 7 0 0 7-7 0z',
  'M0-6.5 6.5 5.5h-13z',
  'M0 6.5 6.5-5.5h-13z',
  'M-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4z',
  'M-6-6h12l-3.5 6 3.5 6h-12l3.5-6z',
];
const COLOURS = 8;

/** @typedef {{ shape: string, style: string }} Look */

/**
 * Makes an SVG element.
 * @param {string} tag @param {Record<string, string | number>} attributes @param {Child[]} children
 */
function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...present(children));
  return element;
}

/**
 * A trial looks like its agent. The order is that of the names, so a change of rank does not change a colour.
 * @param {Group} group @param {string} name @returns {Look}
 */
function lookOf(group, name) {
  const agentOf = (/** @type {string} */ text) => text.replace(/\/\d+$/, '');
  const place = [...new Set(group.trials.map((trial) => agentOf(trial.name)))].indexOf(agentOf(name));
  return place < 0
    ? { shape: '', style: '--series: var(--quiet)' }
    : { shape: SHAPES[place % SHAPES.length], style: `--series: var(--series-${place % COLOURS})` };
}

/** @param {Look} look */
function mark({ shape, style }) {
  return svg('svg', { class: 'mark', viewBox: '-7 -7 14 14', style, 'aria-hidden': 'true' }, svg('path', { d: shape }));
}

/** Whether a trial has more time to use. @param {Standing} standing */
function canGoOn(standing) {
  return standing === 'unfinished' || standing === 'outage';
}

/** @param {Standing} standing */
function standingBadge(standing) {
  if (standing === 'flagged') return badge('bad', 'Flagged');
  if (standing === 'setup_error') return badge('warn', 'Setup error');
  if (standing === 'outage') return badge('warn', 'Outage');
  return standing === 'unfinished' && badge('warn', 'Unfinished');
}

/** Its two largest units, such as 1h30m. @param {number} seconds */
function showTime(seconds) {
  const whole = Math.round(seconds);
  const [hours, minutes, rest] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return `${hours ? `${hours}h` : ''}${minutes ? `${minutes}m` : ''}${!hours && (rest || !minutes) ? `${rest}s` : ''}`;
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
