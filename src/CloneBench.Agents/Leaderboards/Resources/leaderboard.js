// Puts the leaderboard together, keeps the chosen group and assertion in the address, and follows a benchmark that is served
// live.

const POLL_MILLISECONDS = 2000;

/** @type {BoardData} */
let { board, progress } = readData();
let [groupPlace, exhibitPlace] = (/^#(\d+)\/(\d+)$/.exec(location.hash)?.slice(1) ?? ['1', '1']).map((number) =>
  Math.max(0, Number(number) - 1),
);
let chartWidth = 0;

function showCharts() {
  const group = board.groups[groupPlace];
  const metric = /** @type {HTMLInputElement} */ (byId('metrics').querySelector(':checked')).value;
  byId('charts').hidden = !group || !chartedRows(group).length;
  chartWidth = byId('charts').clientWidth;
  if (byId('charts').hidden) return;
  // Set before either is drawn, because it decides how wide they are.
  byId('cost').hidden = !chartedRows(group).some((row) => row.cost_usd && row.score !== undefined);
  fill('time-title', `${metric === 'Score' && group.ranked_by === 'hidden_score' ? 'Visible score' : metric} over time`);
  fill('cost-title', `${group.headline} against cost`);
  showTimeChart(group, metric);
  if (!byId('cost').hidden) showCostChart(group);
}

function remember() {
  history.replaceState(null, '', `#${groupPlace + 1}/${exhibitPlace + 1}`);
}

function showGroup() {
  const group = board.groups[groupPlace];
  /** @type {(tone: string, lead: string, text: string) => HTMLElement} */
  const notice = (tone, lead, text) => h('p', { class: `notice ${tone}` }, h('b', {}, `${lead}: `), text);
  byId('results').hidden = !group;
  fill(
    'notices',
    group?.warning && notice('warn', 'Scripted', group.warning),
    group?.ranked_by === 'score' && notice('warn', 'No hidden tours', group.basis),
    ...board.unreadable.map((file) => notice('bad', 'Left out', file.error)),
  );
  fill('about', group ? `CloneBench · ${group.title}` : 'CloneBench · No trial has a result yet.');
  fill('provenance', group?.provenance);
  if (!group) return;

  fill('meaning', board.meaning, ' ', group.ranked_by === 'hidden_score' && h('b', {}, group.basis));
  const totals = {
    Agents: new Set(group.trials.map((trial) => trial.name.replace(/\/\d+$/, ''))).size,
    Trials: group.trials.length,
    Assertions: group.exhibits.length,
    Budget: showTime(group.budget_seconds),
  };
  fill('totals', ...Object.entries(totals).map(([name, value]) => h('div', {}, h('dt', {}, name), h('dd', {}, String(value)))));
  showTables(group);
  showByRecording(group);
  showReasons(group);
  showCharts();
  if (!group.exhibits[exhibitPlace]) exhibitPlace = 0;
  showFilmstrip(group, (place) => {
    exhibitPlace = place;
    showExhibit(group, place);
    remember();
  });
  showExhibit(group, exhibitPlace);
}

function showBoard() {
  if (!board.groups[groupPlace]) groupPlace = 0;
  byId('groups').hidden = board.groups.length < 2;
  fill(
    'groups',
    h('legend', {}, board.apart),
    ...board.groups.map((group, place) => {
      const change = () => {
        [groupPlace, gallery.seconds] = [place, Infinity];
        stopPlaying();
        showGroup();
        remember();
      };
      return h(
        'label',
        { class: 'card' },
        h('input', { type: 'radio', name: 'group', checked: place === groupPlace, change }),
        group.title,
      );
    }),
  );
  showGroup();
}

/** Redraws only when the results have changed, and leaves the reader where they were. @param {boolean} wasLive */
async function follow(wasLive) {
  /** @type {BoardData | null} */
  const news = await fetch('live.json')
    .then((answer) => answer.json())
    .catch(() => null);
  if (Boolean(news) !== wasLive) fill('status', news ? badge('good', 'Live') : badge('warn', 'No longer served'));
  showProgress(news?.progress ?? []);
  if (news && JSON.stringify(news.board) !== JSON.stringify(board)) {
    const title = board.groups[groupPlace]?.title;
    const focused = document.activeElement?.closest('#groups, #filmstrip');
    board = news.board;
    groupPlace = Math.max(
      0,
      board.groups.findIndex((group) => group.title === title),
    );
    showBoard();
    /** @type {HTMLElement | null | undefined} */ (focused?.querySelector(':checked, [aria-current="true"]'))?.focus({
      preventScroll: true,
    });
  }
  setTimeout(follow, POLL_MILLISECONDS, Boolean(news));
}

byId('metrics').addEventListener('change', showCharts);
new ResizeObserver(() => byId('charts').clientWidth !== chartWidth && requestAnimationFrame(showCharts)).observe(byId('charts'));
showBoard();
if (progress) {
  byId('files').hidden = true;
  fill('status', badge('good', 'Live'));
  showProgress(progress);
  setTimeout(follow, POLL_MILLISECONDS, true);
}
