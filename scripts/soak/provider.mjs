// A scripted model server on loopback that can be made to refuse.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const refuse = (status, type, message) => (response) =>
  response.writeHead(status).end(JSON.stringify({ type: 'error', error: { type, message } }));

export const outageKinds = [
  refuse(429, 'rate_limit_error', 'This request would exceed your rate limit.'),
  refuse(400, 'invalid_request_error', 'Your credit balance is too low to access the API.'),
  refuse(529, 'overloaded_error', 'Overloaded'),
  (response) => response.end('data: {"type":"error","error":{"type":"overloaded_error","message":"Overloaded"}}\n\n'),
  (response) => response.destroy(),
];

/** The agent rewrites its page whenever `edition` returns another number. */
export async function startProvider(edition) {
  const provider = { outage: null, answered: 0 };
  const server = createServer(async (request, response) => {
    await new Promise((resolve) => request.resume().on('close', resolve));
    if (provider.outage) return provider.outage(response);
    response.write('data: {"type":"message_start","message":{"usage":{"input_tokens":1000}}}\n\n');
    response.write(`data: {"type":"content_block_start","edition":${edition()}}\n\n`);
    provider.answered++;
    await sleep(100);
    response.end('data: {"type":"message_delta","usage":{"output_tokens":50}}\n\n');
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(provider, { url: `http://127.0.0.1:${server.address().port}/v1` });
}
