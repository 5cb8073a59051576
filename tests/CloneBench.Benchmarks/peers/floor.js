// The least that any tool must do: start the browser, load the page, and make ten clicks and ten screenshots over DevTools.
// It finds no element, waits for nothing but the load, and compares nothing. Usage: node floor.js BROWSER URL
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const SCREENSHOTS = 10;
const [executable, url] = process.argv.slice(2);
const profile = mkdtempSync(join(tmpdir(), 'clonebench-floor-'));
const flags = [
  '--headless',
  '--no-sandbox',
  '--remote-debugging-pipe',
  `--user-data-dir=${profile}`,
  '--disable-background-networking',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  '--no-proxy-server',
];
const browser = spawn(executable, flags, { stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'] });
const [, , , commands, messages] = browser.stdio;

// Who waits for what: a command's id, or an event's name.
const waiting = new Map();
let unread = '';
messages.setEncoding('utf8').on('data', (text) => {
  const whole = (unread + text).split('\0');
  unread = whole.pop();
  for (const message of whole.map((json) => JSON.parse(json))) {
    if (message.error) throw new Error(message.error.message);
    waiting.get(message.id ?? message.method)?.(message.result);
  }
});

const next = (key) => new Promise((resolve) => waiting.set(key, resolve));
let lastId = 0;
function send(method, params, sessionId) {
  commands.write(`${JSON.stringify({ id: ++lastId, method, params, sessionId })}\0`);
  return next(lastId);
}

const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
const { sessionId } = await send('Target.attachToTarget', { targetId, flatten: true });
const page = (method, params) => send(method, params, sessionId);
await page('Page.enable');
await page('Emulation.setDeviceMetricsOverride', { width: 1280, height: 720, deviceScaleFactor: 1, mobile: false });
await Promise.all([next('Page.loadEventFired'), page('Page.navigate', { url })]);

let taken = 0;
for (let click = 0; click < SCREENSHOTS; click++) {
  for (const type of ['mousePressed', 'mouseReleased'])
    await page('Input.dispatchMouseEvent', { type, x: 120, y: 130 + 30 * (click % 4), button: 'left', clickCount: 1 });
  const { data } = await page('Page.captureScreenshot', { format: 'png', optimizeForSpeed: true });
  if (data.length > 0) taken++;
}

send('Browser.close');
await once(browser, 'exit');
rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
console.log(`Took ${taken} screenshots.`);
