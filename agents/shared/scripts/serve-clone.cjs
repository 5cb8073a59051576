// Starts a clone's server in its sandbox. Once that answers, this prints its port and relays a Unix socket to it.
// Arguments: the folder for the socket, the folder to start in, and the command. PORT is the port that the server should take.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const net = require('node:net');
const { setTimeout: sleep } = require('node:timers/promises');

const [socketFolder, projectFolder, program, ...programArguments] = process.argv.slice(1);
const givenPort = Number(process.env.PORT);
const LOOPBACK_HOSTS = ['127.0.0.1', '::1'];
const TCP_LISTEN = '0A';

/** Nothing if the process has just ended, or if this system has no /proc. */
function readProc(read, fallback) {
  try {
    return read();
  } catch {
    return fallback;
  }
}

function descendantsOf(processId) {
  const threads = readProc(() => fs.readdirSync(`/proc/${processId}/task`), []);
  const children = threads.flatMap((thread) => readProc(() => fs.readFileSync(`/proc/${processId}/task/${thread}/children`, 'utf8').match(/\d+/g) ?? [], []));
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

/** Many servers ignore PORT. Only the server's own sockets count, since without a sandbox the machine's are listed too. */
function portsOfServer() {
  const openFiles = new Set(descendantsOf(process.pid).flatMap((id) =>
    readProc(() => fs.readdirSync(`/proc/${id}/fd`), []).map((file) => readProc(() => fs.readlinkSync(`/proc/${id}/fd/${file}`), ''))));
  return ['tcp', 'tcp6']
    .flatMap((table) => readProc(() => fs.readFileSync(`/proc/net/${table}`, 'utf8').split('\n'), []))
    .map((line) => line.trim().split(/\s+/))
    .filter((columns) => columns[3] === TCP_LISTEN && openFiles.has(`socket:[${columns[9]}]`))
    .map((columns) => parseInt(columns[1].split(':')[1], 16));
}

/** How a port answers a request for the home page, or null if it does not. */
async function ask(host, port) {
  const address = `http://${net.isIPv6(host) ? `[${host}]` : host}:${port}/`;
  const request = { headers: { accept: 'text/html' }, redirect: 'manual', signal: AbortSignal.timeout(15_000) };
  const response = await fetch(address, request).catch(() => null);
  await response?.body?.cancel();
  return response && { host, port, isPage: response.ok && /html/.test(response.headers.get('content-type') ?? '') };
}

/** A project may start an API beside its site, so a port that serves a page is waited for a little. */
async function findSite() {
  for (let roundsWithAnswer = 0; ; await sleep(250)) {
    const ports = [...new Set([givenPort, ...portsOfServer()])];
    const answers = (await Promise.all(ports.flatMap((port) => LOOPBACK_HOSTS.map((host) => ask(host, port))))).filter(Boolean);
    const page = answers.find((answer) => answer.isPage);
    if (page) return page;
    if (answers.length > 0 && ++roundsWithAnswer > 20) return answers[0];
  }
}

function relay(browserSide, { host, port }) {
  const serverSide = net.connect({ host, port, allowHalfOpen: true, noDelay: true });
  browserSide.on('error', () => serverSide.destroy()).pipe(serverSide);
  serverSide.on('error', () => browserSide.destroy()).pipe(browserSide);
}

const server = spawn(program, programArguments, { cwd: projectFolder, stdio: ['ignore', process.stderr, process.stderr] });
server.on('exit', (code) => process.exit(code ?? 1));
findSite().then((site) => {
  // A socket's path may have only about a hundred characters.
  process.chdir(socketFolder);
  net.createServer({ allowHalfOpen: true }, (socket) => relay(socket, site)).listen('site.sock', () => console.log(site.port));
});
