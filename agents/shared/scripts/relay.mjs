// Runs an agent's command inside its sandbox, and carries connections from the sandbox's loopback to the gateway.
// Arguments: the settings as JSON, then the command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { constants } from 'node:os';

// Agents end their dev servers with `pkill node`, which must not find this process.
process.title = 'clonebench-relay';

const [settings, program, ...words] = process.argv.slice(2);
const { gateway, port, forwards } = JSON.parse(settings);

await listen('127.0.0.1', port, (client, outside) => join(client, outside));

// An allowed port on the machine's loopback appears at the same address on the sandbox's.
for (const forward of forwards) {
  await listen(forward.address, forward.port, (client, outside) => tunnel(client, outside, forward.target));
}

spawn(program, words, { stdio: 'inherit' })
  .on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]))
  .on('error', (error) => {
    const missing = error.code === 'ENOENT';
    console.error(`${program}: ${missing ? 'not found' : error.message}`);
    process.exit(missing ? 127 : 126);
  });

async function listen(address, port, carry) {
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const outside = connect({ ...gateway, allowHalfOpen: true });
    client.on('error', () => outside.destroy());
    outside.on('error', () => client.destroy());
    carry(client, outside);
  });
  try {
    await once(server.listen(port, address), 'listening');
  } catch (error) {
    console.error(`The gateway cannot be offered at ${address}:${port} in the sandbox: ${error.message}`);
    process.exit(126);
  }
}

function join(client, outside) {
  client.pipe(outside).pipe(client);
}

function tunnel(client, outside, target) {
  let answer = Buffer.alloc(0);
  const giveUp = () => {
    client.destroy();
    outside.destroy();
  };
  const readAnswer = (chunk) => {
    answer = Buffer.concat([answer, chunk]);
    const end = answer.indexOf('\r\n\r\n');
    if (end < 0) return;
    outside.off('data', readAnswer).off('end', giveUp);
    if (!answer.toString('latin1').startsWith('HTTP/1.1 200')) return giveUp();
    client.write(answer.subarray(end + 4));
    join(client, outside);
  };
  outside.on('data', readAnswer).on('end', giveUp).write(`CONNECT ${target} HTTP/1.1\r\n\r\n`);
}
