// Waits for sockets, event streams and workers, which live in real time. They have no request and answer that a browser could
// pair up, so there are three rules, each with a limit:
//   1. A new connection owes its first message, and a message that the page sends is owed an answer.
//   2. An answer may come in several messages, so a connection must then be quiet for a moment.
//   3. Before a screenshot, the other side gets as much real time to send more as the page's clock gives the page.
//      While the screen says that it is loading, the other side gets as long as for an answer.

const ANSWER_LIMIT_MS = 5000;
const QUIET_MS = 100;
const LISTEN_MS = 1750;

/** A conversation that goes on for this long while no time passes on the page has no end. */
const CONVERSATION_LIMIT_MS = 20_000;

/** How a page shows that it still waits for something. */
const LOADING_TEXT = /^(loading|connecting|fetching|working|processing|computing|calculating|please wait|waiting)\b.{0,30}$/i;
const LOADING_SIGN = 'progress:not([value]), [class*="spinner" i], [class*="skeleton" i]';

/** Connections that only tell a development server's page when to reload. */
const RELOAD_CONNECTION = /vite-(hmr|ping)|webpack.hmr|live-?reload|browser-sync|sockjs-node|ng-cli-ws|browser-?refresh/i;

/** Messages that get no answer: heartbeats, and Blazor's receipts. */
const NEEDS_NO_ANSWER =
  /^\d?$|^.{0,24}\b(ping|pong|heartbeat)\b|^\{"type":6\}|^\x02.\x06$|OnRenderCompleted|OnLocationChanged|EndInvokeJSFromDotNet|ReceiveByteArray/is;

/** Blazor Server names the end of each call. A server that has just started compiles code first, so the limit is a script's. */
const BLAZOR_CALLS = [
  { call: /"protocol":"blazorpack"|StartCircuit/, end: /./s },
  { call: /UpdateRootComponents/, end: /JS\.EndUpdateRootComponents|JS\.Error/ },
  { call: /BeginInvokeDotNetFromJS/, end: /JS\.EndInvokeDotNet|JS\.Error/ },
];
const BLAZOR_LIMIT_MS = 15_000;

/**
 * @typedef {object} Channel A socket, an event stream or a worker.
 * @property {string} name What a note calls it.
 * @property {boolean} isWorker
 * @property {{ pageTime: number, realTime: number }} [conversation] When the page began to talk at this time of its clock.
 */

/**
 * @typedef {object} OwedMessage
 * @property {Channel} channel
 * @property {string} kind Tells it from other waits, and is the same for a like wait on a later page.
 * @property {number} deadline In real time.
 * @property {RegExp} [end] What the message must hold. Without it, any message will do.
 */

const channels = {
  /** @type {Set<OwedMessage>} */
  owed: new Set(),
  /** Kinds of waits that were in vain before. BrowserSession.cs keeps them from page to page. @type {Set<string>} */
  silentKinds: new Set(),
  /** Waits that were given up, for PageClock.cs to note. @type {{ kind: string, name: string }[]} */
  givenUp: [],
  /** Connections through which a server can push. @type {Set<Channel>} */
  open: new Set(),
  /** For each kind of message, the count of inputs when it was last sent. @type {Map<string, number>} */
  lastSentAtInput: new Map(),
  quietAt: 0,
  listenUntil: 0,
  /** Whether a worker has been given work since PageClock.cs last made sure that the workers are idle. */
  hasBusyWorker: false,
  /** The addresses of shared workers' scripts, whose requests the browser never reports as ended. @type {string[]} */
  sharedWorkerScripts: [],
  /** Ends the present wait early. */
  wake: () => {},
};

/** @type {WeakMap<object, Channel>} */
const channelsByEndpoint = new WeakMap();

/** The other end of each port that the page has made. @type {WeakMap<MessagePort, MessagePort>} */
const twinPorts = new WeakMap();

/** The start of a message as text, with one character for each byte of a binary one. @param {unknown} message */
function textOfMessage(message, length = 200) {
  if (typeof message === 'string') return message.slice(0, length);
  const isBinary = message instanceof ArrayBuffer || ArrayBuffer.isView(message);
  if (!isBinary) return undefined;
  const bytes =
    message instanceof ArrayBuffer
      ? new Uint8Array(message)
      : new Uint8Array(message.buffer, message.byteOffset, message.byteLength);
  return new TextDecoder('latin1').decode(bytes.slice(0, length));
}

/** What messages of one sort have in common, such as their fields and their type. @param {any} message @returns {string} */
function sortOfMessage(message) {
  if (typeof message === 'string' && message.startsWith('{')) {
    try {
      return sortOfMessage(native.parse(message));
    } catch {
      // Not JSON after all, so it is sorted as text.
    }
  }
  const text = textOfMessage(message);
  if (text !== undefined) return text.match(/[a-z_.]{3,}/i)?.[0] ?? '';
  if (message?.constructor !== Object) return typeof message;
  const types = ['type', 'method', 'event', 'action', 'op', 'cmd'].map((field) => message[field]);
  return [
    ...Object.keys(message).slice(0, 8),
    ...types.filter((type) => typeof type === 'string' || typeof type === 'number'),
  ].join();
}

/** @param {Channel} channel @param {string} sort */
function kindOfWait(channel, sort) {
  // Addresses often hold the id of a session.
  return `${channel.name.replace(/[\w-]*\d[\w-]*/g, '')} ${sort}`;
}

/** @param {Channel} channel @param {string} kind */
function giveUpOn(channel, kind) {
  if (!channels.silentKinds.has(kind)) channels.givenUp.push({ kind, name: channel.name });
  channels.silentKinds.add(kind);
}

/** @param {Channel} channel @param {string} sort @param {RegExp} [end] */
function expectMessage(channel, sort, end) {
  const deadline = native.now() + (end ? BLAZOR_LIMIT_MS : ANSWER_LIMIT_MS);
  channels.owed.add({ channel, kind: kindOfWait(channel, sort), deadline, end });
}

function listenForMore() {
  channels.listenUntil = native.now() + LISTEN_MS;
}

/** For a request that changes something on a server, which may then tell the page through a connection. */
function listenForPushes() {
  if (channels.open.size) listenForMore();
}

/** @param {Channel} channel */
function talksWithoutEnd(channel) {
  if (channel.conversation?.pageTime !== clock.now) channel.conversation = { pageTime: clock.now, realTime: native.now() };
  const kind = kindOfWait(channel, 'without end');
  if (native.now() - channel.conversation.realTime > CONVERSATION_LIMIT_MS) giveUpOn(channel, kind);
  return channels.silentKinds.has(kind);
}

/** @param {Channel} channel @param {unknown} message */
function noteSent(channel, message) {
  const text = channel.isWorker ? undefined : textOfMessage(message);
  if ((text !== undefined && NEEDS_NO_ANSWER.test(text)) || talksWithoutEnd(channel)) return;

  const sort = sortOfMessage(message);
  expectMessage(channel, sort, BLAZOR_CALLS.find(({ call }) => call.test(text ?? ''))?.end);

  // The same message again with no input between is a poll, and would keep us listening for ever.
  const kind = kindOfWait(channel, sort);
  if (channels.lastSentAtInput.get(kind) === recentChanges.inputs) return;
  channels.lastSentAtInput.set(kind, recentChanges.inputs);
  channels.hasBusyWorker ||= channel.isWorker;
  listenForMore();
}

/** @param {Channel} channel @param {MessageEvent} event */
function noteReceived(channel, event) {
  const owed = [...channels.owed].filter((message) => message.channel === channel);
  const named = owed.filter(({ end }) => end);
  const text = named.length ? (textOfMessage(event.data, Infinity) ?? '') : '';
  for (const message of owed.filter(({ end }) => !end)) channels.owed.delete(message);
  // One message of the socket may hold the ends of several calls.
  for (const end of new Set(named.map((message) => message.end ?? /$^/))) {
    const count = text.split(end).length - 1;
    for (const message of named.filter((other) => other.end === end).slice(0, count)) channels.owed.delete(message);
  }

  for (const port of event.ports ?? []) watchEndpoint(port, channel);
  // A worker's first answer may only say that it has begun.
  if (channel.isWorker) channels.hasBusyWorker ||= owed.length > 0 && native.now() < channels.listenUntil;
  else channels.quietAt = Math.min(native.now() + QUIET_MS, channels.listenUntil);
  channels.wake();
}

/** @param {Channel | undefined} channel */
function noteClosed(channel) {
  for (const message of channels.owed) if (message.channel === channel) channels.owed.delete(message);
  if (channel) channels.open.delete(channel);
  channels.wake();
}

/** @param {EventTarget} endpoint @param {Channel} channel */
function watchEndpoint(endpoint, channel) {
  channelsByEndpoint.set(endpoint, channel);
  endpoint.addEventListener('message', (event) => noteReceived(channel, /** @type {MessageEvent} */ (event)));
  for (const type of ['error', 'close']) endpoint.addEventListener(type, () => noteClosed(channel));
}

/**
 * Calls `onMade` with each new instance of a built-in class.
 * @param {string} name
 * @param {(made: any, args: any[]) => void} onMade
 */
function watchConstructor(name, onMade) {
  const original = Reflect.get(window, name);
  if (!original) return;
  const watched = new Proxy(original, {
    construct(target, args, derived) {
      const made = Reflect.construct(target, args, derived);
      onMade(made, args);
      return /** @type {object} */ (made);
    },
  });
  original.prototype.constructor = watched;
  Reflect.set(window, name, watched);
}

/** @param {WebSocket | EventSource} connection @param {unknown[]} args */
function watchConnection(connection, [, protocols]) {
  if (RELOAD_CONNECTION.test(`${connection.url} ${connection instanceof WebSocket ? protocols : ''}`)) return;
  // The query may hold a token.
  const channel = { name: connection.url.split('?')[0], isWorker: false };
  watchEndpoint(connection, channel);
  expectMessage(channel, 'first');
  connection.addEventListener('open', () => {
    channels.open.add(channel);
    if (!channels.silentKinds.has(kindOfWait(channel, 'first'))) listenForMore();
  });
}

/** @param {EventTarget} endpoint @param {unknown} script */
function watchWorker(endpoint, script) {
  const url = URL.parse(String(script), document.baseURI);
  const channel = {
    name: url?.protocol.startsWith('http') ? `the worker ${url.origin}${url.pathname}` : 'a worker',
    isWorker: true,
  };
  watchEndpoint(endpoint, channel);
  channels.hasBusyWorker = true;
  activity.loads++;
  listenForMore();
  return { channel, url };
}

function watchConnections() {
  watchConstructor('WebSocket', watchConnection);
  watchConstructor('EventSource', watchConnection);
  intercept(WebSocket.prototype, 'send', (original, socket, [message]) => {
    original();
    const channel = channelsByEndpoint.get(socket);
    if (channel && socket.readyState === WebSocket.OPEN) noteSent(channel, message);
  });

  // An event stream's messages may have any name, and the page listens for those that matter.
  const addListener = EventTarget.prototype.addEventListener;
  intercept(EventSource.prototype, 'addEventListener', (original, source, [type]) => {
    const channel = channelsByEndpoint.get(source);
    if (channel && !['open', 'error', 'close', 'message'].includes(type)) {
      addListener.call(source, type, (event) => noteReceived(channel, /** @type {MessageEvent} */ (event)));
    }
    return original();
  });
}

function watchWorkers() {
  watchConstructor('Worker', (worker, [script]) => watchWorker(worker, script));
  watchConstructor('SharedWorker', (worker, [script]) => {
    const { channel, url } = watchWorker(worker.port, script);
    worker.addEventListener('error', () => noteClosed(channel));
    if (url) channels.sharedWorkerScripts.push(url.href);
  });
  watchConstructor('MessageChannel', ({ port1, port2 }) => twinPorts.set(port1, port2).set(port2, port1));

  const serviceWorker = { name: 'the service worker', isWorker: true };
  intercept(Reflect.get(window, 'ServiceWorker')?.prototype, 'postMessage', (original, worker) => {
    if (!channelsByEndpoint.has(navigator.serviceWorker)) watchEndpoint(navigator.serviceWorker, serviceWorker);
    channelsByEndpoint.set(worker, serviceWorker);
    return original();
  });

  for (const name of ['Worker', 'ServiceWorker', 'MessagePort']) {
    intercept(Reflect.get(window, name)?.prototype, 'postMessage', (original, endpoint, [message, transfer]) => {
      original();
      const channel = channelsByEndpoint.get(endpoint);
      if (!channel) return;
      // A port that is sent along makes its twin one more way to the same worker.
      for (const sent of Array.isArray(transfer) ? transfer : (transfer?.transfer ?? [])) {
        const twin = twinPorts.get(sent);
        if (twin) watchEndpoint(twin, channel);
      }
      noteSent(channel, message);
    });
  }
}

function showsThatItIsLoading() {
  const saysLoading = (/** @type {Element} */ element) => element.matches(LOADING_SIGN) || LOADING_TEXT.test(ownTextOf(element));
  const isSeen = (/** @type {Element} */ element) => element.checkVisibility({ opacityProperty: true, visibilityProperty: true });
  return drawnElements().some((element) => saysLoading(element) && isSeen(element) && isOnScreen(element));
}

/** The real time up to which rule 3 listens. @param {number} listenLimit */
function endOfListening(listenLimit) {
  const usual = Math.min(channels.listenUntil, listenLimit);
  const longer = channels.listenUntil && Math.min(channels.listenUntil - LISTEN_MS + ANSWER_LIMIT_MS, listenLimit);
  const now = native.now();
  return usual <= now && now < longer && showsThatItIsLoading() ? longer : usual;
}

/**
 * How many milliseconds of real time the page's clock must still wait, unless a message comes first.
 * @param {number} listenLimit The real time up to which rule 3 applies.
 */
function timeOwedToChannels(listenLimit) {
  const now = native.now();
  let until = Math.max(channels.quietAt, endOfListening(listenLimit));
  for (const message of channels.owed) {
    if (message.deadline <= now) giveUpOn(message.channel, message.kind);
    if (channels.silentKinds.has(message.kind)) channels.owed.delete(message);
    else until = Math.max(until, message.deadline);
  }
  return until - now;
}

/** Returns after a message, or after `ms` of real time. @param {number} ms */
function nextMessageWithin(ms) {
  return within(Math.ceil(ms), new Promise((resolve) => (channels.wake = () => resolve(undefined))));
}

if (!isFirstCaptureVersion) {
  watchConnections();
  watchWorkers();
  for (const [name, method] of [
    ['WebSocket', 'close'],
    ['EventSource', 'close'],
    ['Worker', 'terminate'],
  ]) {
    intercept(Reflect.get(window, name).prototype, method, (original, endpoint) => {
      noteClosed(channelsByEndpoint.get(endpoint));
      return original();
    });
  }
}

expose({
  sharedWorkerScripts: () => channels.sharedWorkerScripts,
});
