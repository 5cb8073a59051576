// Runs a command in the scorer's sandbox, with a port that leads to the Unix socket of serve-clone.cjs.
// Arguments: the socket's folder, the server's own port, and the command, in which CLONE_URL stands for the address.
const { spawn } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const net = require('node:net');

const [socketFolder, serverPort, program, ...programArguments] = process.argv.slice(1);
const O_PATH = 0o10000000;
const SERVER_IS_GONE = 'HTTP/1.1 502 Bad Gateway\r\nContent-Type: text/plain\r\nConnection: close\r\n\r\nThe server has stopped.';

/** The clone can write to the folder. Holding the socket open keeps it from being swapped for a link to one of ours. */
function pinnedSocket() {
  const path = `${socketFolder}/site.sock`;
  if (process.platform !== 'linux') return path;
  try {
    const file = fs.openSync(path, O_PATH | fs.constants.O_NOFOLLOW);
    return fs.fstatSync(file).isSocket() ? `/proc/self/fd/${file}` : null;
  } catch (error) {
    if (error.code === 'ENOENT' || error.code === 'EACCES') return null;
    throw error;
  }
}

/** A server that fails costs the clone its score, and must not look like a test that could not run. */
function relay(browserSide, socketPath) {
  const answerThatServerIsGone = () => browserSide.once('data', () => browserSide.end(SERVER_IS_GONE));
  browserSide.on('error', () => browserSide.destroy());
  if (socketPath === null) return answerThatServerIsGone();
  const serverSide = net.connect({ path: socketPath }, () => browserSide.pipe(serverSide).pipe(browserSide));
  serverSide.on('error', (error) => (error.syscall === 'connect' ? answerThatServerIsGone() : browserSide.destroy()));
  browserSide.on('close', () => serverSide.destroy());
}

async function main() {
  const socketPath = pinnedSocket();
  const listener = net.createServer({ allowHalfOpen: true, noDelay: true }, (socket) => relay(socket, socketPath));
  // Pages may name their own port. Without a sandbox the server itself has it, and any free one must do.
  const listen = (port) => once(listener.listen(port, '127.0.0.1'), 'listening');
  await listen(Number(serverPort)).catch(() => listen(0));

  const url = `http://localhost:${listener.address().port}/`;
  const command = spawn(program, programArguments.map((word) => (word === 'CLONE_URL' ? url : word)), { stdio: 'inherit' });
  command.on('exit', (code) => process.exit(code ?? 2));
}

main();
