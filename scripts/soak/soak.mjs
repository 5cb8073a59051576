// Runs two trials side by side against a scripted provider, with random outages and `kill -9`, and checks that nothing is
// lost or left behind. The kills fall in the first half, so that the second shows the memory of one long-lived process.
// Usage: node scripts/soak/soak.mjs PATH_OF_CLONEBENCH [--minutes 20] [--kills 20] [--seed 1]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, mkdtempSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { outageKinds, startProvider } from './provider.mjs';

const flag = (value) => ({ type: 'string', default: value });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { minutes: flag('20'), kills: flag('20'), seed: flag('1') },
});
if (positionals.length !== 1) throw new Error('Give the path of the clonebench command.');
const [command, seconds, kills] = [resolve(positionals[0]), 60 * values.minutes, Number(values.kills)];

let seed = Number(values.seed);
const random = (low, high) => low + ((high - low) * (seed = (seed * 48271) % 2147483647)) / 2147483647;

const folder = mkdtempSync('/tmp/soak-');
const trials = ['1', '2'].map((number) => `${folder}/runs/agent/${number}`);
const startedAt = Date.now();
const clock = () => (Date.now() - startedAt) / 1000;
const provider = await startProvider(() => 1 + Math.floor(clock() / 240));
const env = {
  PATH: `${dirname(process.execPath)}:/usr/local/bin:/usr/bin:/bin`,
  HOME: `${folder}/home`,
  TMPDIR: `${folder}/tmp`,
  CLONEBENCH_LOOPBACK_ONLY: '1',
  SOAK_API_KEY: 'dummy-key-0123456789',
  SOAK_BASE_URL: provider.url,
  ...(process.env.DOTNET_ROOT && { DOTNET_ROOT: process.env.DOTNET_ROOT }),
};
const faults = [];
const check = (holds, line) => {
  console.log(`${holds ? 'ok  ' : 'FAIL'} ${line}`);
  if (!holds) faults.push(line);
};

console.log(`Working in ${folder}`);
prepare();
causeOutages();
await killRepeatedly();
const lastRun = startBench();
const memory = [];
const sampling = setInterval(() => memory.push(residentMegabytes(lastRun.pid)), 5000);
const [exitCode] = await once(lastRun, 'exit');
clearInterval(sampling);

check(exitCode === 0, `the last run exited with ${exitCode} after ${(clock() / 60).toFixed(1)} minutes`);
trials.forEach(checkTrial);
check(!lines(`${folder}/bench.log`).some((line) => line.includes('the agent exited')), 'no agent lost a connection');
checkCalls();
checkMemory(memory.filter((megabytes) => megabytes > 0));
check(leftProcesses().length === 0, 'no process is left at the end');
check(!readdirSync(env.TMPDIR).some((name) => name.includes('-gw-')), "no gateway's socket is left");
process.exit(faults.length === 0 ? 0 : 1);

function prepare() {
  chmodSync(folder, 0o755);
  for (const name of ['home', 'tmp', 'original', 'starter']) mkdirSync(`${folder}/${name}`);
  writeFileSync(`${folder}/original/index.html`, '<h1>Larder</h1><p>Fresh things daily</p>');
  writeFileSync(`${folder}/starter/index.html`, '<title>Empty</title>');
  writeFileSync(`${folder}/steps.json`, JSON.stringify({ steps: [{ type: 'assert', description: 'The page is shown.' }] }));
  const words = 'record original -o recordings/tiny --script steps.json --viewport 320x200 --once'.split(' ');
  execFileSync(command, words, { cwd: folder, env, stdio: 'pipe' });
}

function startBench() {
  const agent = fileURLToPath(new URL('agent', import.meta.url));
  // Outages and restarts take the rest of the time.
  const budget = `${Math.round(0.8 * seconds)}s`;
  const words = ['bench', '--agent', agent, '--budget', budget, ...'--trials 2 --parallel 2 --starter starter'.split(' ')];
  const log = openSync(`${folder}/bench.log`, 'a');
  return spawn(command, words, { cwd: folder, env, stdio: ['ignore', log, log] });
}

async function causeOutages() {
  for (;;) {
    await sleep(1000 * random(20, 90));
    provider.outage = outageKinds[Math.floor(random(0, outageKinds.length))];
    await sleep(1000 * random(2, 15));
    provider.outage = null;
  }
}

async function killRepeatedly() {
  let [survivors, losses] = [0, 0];
  for (let kill = 0; kill < kills; kill++) {
    const bench = startBench();
    const exited = once(bench, 'exit');
    await sleep(1000 * random(0, seconds / kills));
    const before = trials.map(readResult);
    bench.kill('SIGKILL');
    await exited;
    for (let waits = 0; leftProcesses().length > 0 && waits < 20; waits++) await sleep(250);
    survivors += leftProcesses().length;
    losses += trials.filter((trial, index) => hasLost(before[index], readResult(trial))).length;
  }
  check(survivors === 0, `${kills} kills left ${survivors} processes`);
  check(losses === 0, `${kills} kills lost ${losses} results`);
}

function readResult(trial) {
  return existsSync(`${trial}/result.json`) ? JSON.parse(readFileSync(`${trial}/result.json`, 'utf8')) : null;
}

function hasLost(before, after) {
  const figures = (result) => [result?.elapsed_seconds, result?.timeline.length, result?.tokens?.total, result?.turns];
  return figures(before).some((figure, index) => figure > (figures(after)[index] ?? 0));
}

function readProc(id, file) {
  try {
    return readFileSync(`/proc/${id}/${file}`, 'utf8');
  } catch {
    // It has ended.
    return '';
  }
}

/** Those that have a folder of the results mounted, or name one. */
function leftProcesses() {
  const ids = readdirSync('/proc').filter((name) => /^\d+$/.test(name));
  return ids.filter((id) => (readProc(id, 'mountinfo') + readProc(id, 'cmdline')).includes(`${folder}/runs`));
}

function residentMegabytes(id) {
  return Number(/VmRSS:\s+(\d+)/.exec(readProc(id, 'status'))?.[1] ?? 0) / 1024;
}

function lines(path) {
  return readFileSync(path, 'utf8').split('\n').filter(Boolean);
}

/** By the agent's own record: the time between its notes, but for the gaps in which it was dead or frozen. */
function secondsWorked(notes) {
  const gaps = notes.map(([event, time], index) => (event === 'start' ? 0 : time - notes[index - 1][1]));
  for (const [index, [event]] of notes.entries()) {
    // After a thaw, an overdue tick may be noted before the signal is.
    const first = Math.max(0, index - 2);
    const near = gaps.slice(first, index + 1);
    if (event === 'thawed') gaps[first + near.indexOf(Math.max(...near))] = 0;
  }
  return gaps.reduce((sum, gap) => sum + gap) / 1000;
}

function checkTrial(trial) {
  const result = readResult(trial);
  const notes = lines(`${trial}/home/ticks`).map((line) => line.split(' '));
  const worked = secondsWorked(notes);
  const excess = (100 * (result.elapsed_seconds - worked)) / worked;
  const name = `trial ${result.trial}`;
  check(
    result.status === 'completed' && result.score > 0,
    `${name} is ${result.status}: ${result.turns} turns, ${result.outages ?? 0} outages, ${result.outage_seconds ?? 0} s lost`,
  );
  check(Math.abs(excess) <= 2, `${name} was charged ${result.elapsed_seconds} s and worked ${worked} s: ${excess.toFixed(2)}%`);
  check(new Set(lines(`${trial}/home/sessions`)).size === 1, `${name} kept its session`);
  check(!notes.some(([event]) => event === 'refused'), `${name} saw no refusal`);
}

/** A kill may cut off one reply of each trial, and so may the deadline. */
function checkCalls() {
  const counted = trials.reduce((sum, trial) => sum + lines(`${trial}/calls.jsonl`).length, 0);
  const missing = provider.answered - counted;
  check(missing >= 0 && missing <= 2 * (kills + 1), `${counted} of ${provider.answered} answered calls were counted`);
}

/** The first quarter is left out, since a process grows while it warms up. */
function checkMemory(samples) {
  const quarter = (number) => samples.slice(((number - 1) * samples.length) / 4, (number * samples.length) / 4);
  const median = (some) => Math.round(some.toSorted((a, b) => a - b)[some.length >> 1]);
  const medians = [1, 2, 3, 4].map((number) => median(quarter(number)));
  check(medians[3] <= 1.1 * medians[1], `memory in the last run's four quarters: ${medians.join(', ')} MB`);
}
