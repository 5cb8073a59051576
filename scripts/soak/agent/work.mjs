// Calls the model twice a second, edits the page now and then, and notes ten times a second that it is running.
import { appendFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';

const note = (event) => appendFileSync(`${homedir()}/ticks`, `${event} ${Date.now()}\n`);
setInterval(() => note('tick'), 100);
process.on('SIGCONT', () => note('thawed'));

const body = JSON.stringify({ model: 'scripted', messages: ['x'.repeat(100_000)] });
const headers = { 'x-api-key': process.env.SOAK_API_KEY };
for (;;) {
  const reply = await fetch(`${process.env.SOAK_BASE_URL}/messages`, { method: 'POST', headers, body });
  const text = await reply.text();
  if (!reply.ok) note('refused');
  const edition = /"edition":(\d+)/.exec(text)?.[1];
  if (edition) writeFileSync('index.html', `<h1>Larder</h1><p>Edition ${edition}</p>`);
  await sleep(400);
}
