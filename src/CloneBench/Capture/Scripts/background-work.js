// Work that the browser does for a page in real time: storage, decoding, compiling, and tasks passed on by message.
// The page's clock waits for it, as it does for a request.

const BACKGROUND_WORK_LIMIT_MS = 5000;

/** A server's job may take as long as a person would watch it being polled. */
const POLL_PACED_FOR_MS = 2000;

const backgroundWork = {
  /** Messages that the page has sent to itself. Schedulers use them to carry on in a later task. */
  ownMessages: 0,
  /** Set once the page has passed work on for longer than the limit. From then on, only one round of it is waited for. */
  neverEnds: false,
  /** The addresses of answers that a script has begun to read piece by piece. @type {string[]} */
  streams: [],
};

/**
 * For each address that was asked for: when that began and last happened.
 * @type {Map<string, { first: number, last: number, realFirst: number }>}
 */
const polledAddresses = new Map();

/** Makes the clock wait for a promise. @param {Promise<unknown>} promise */
function awaitInBackground(promise) {
  const forget = () => void activity.awaited.delete(done);
  /** @type {Promise<void>} */
  const done = promise.then(forget, forget);
  activity.awaited.add(done);
}

/** @param {EventTarget} target @param {string[]} types */
function firstEventOf(target, types) {
  return new Promise((resolve) => types.forEach((type) => target.addEventListener(type, resolve, { once: true })));
}

/** Returns once the page has no background work and no message to itself left. */
async function finishBackgroundWork() {
  const deadline = native.now() + BACKGROUND_WORK_LIMIT_MS;
  for (;;) {
    const ownMessages = backgroundWork.ownMessages;
    await finishAwaited(BACKGROUND_WORK_LIMIT_MS);
    await nextTask();
    const isDone = !activity.awaited.size && backgroundWork.ownMessages === ownMessages;
    if (isDone || backgroundWork.neverEnds) return;
    backgroundWork.neverEnds = native.now() > deadline;
  }
}

function watchPromises() {
  const prototypeOf = (/** @type {string} */ name) => Reflect.get(window, name)?.prototype;
  /** @type {[unknown, string[]][]} */
  const methods = [
    [Blob.prototype, ['text', 'arrayBuffer', 'bytes']],
    [Response.prototype, ['bytes', 'formData']],
    [FontFace.prototype, ['load']],
    [WebAssembly, ['compile', 'compileStreaming', 'instantiate', 'instantiateStreaming']],
    [prototypeOf('OffscreenCanvas'), ['convertToBlob']],
    [prototypeOf('BaseAudioContext'), ['decodeAudioData']],
    [
      prototypeOf('SubtleCrypto'),
      ['decrypt', 'deriveBits', 'deriveKey', 'digest', 'encrypt', 'exportKey', 'generateKey', 'importKey', 'sign', 'verify'],
    ],
    [prototypeOf('CacheStorage'), ['delete', 'has', 'keys', 'match', 'open']],
    [prototypeOf('Cache'), ['add', 'addAll', 'delete', 'keys', 'match', 'matchAll', 'put']],
    [prototypeOf('StorageManager'), ['estimate', 'getDirectory']],
    [prototypeOf('FileSystemDirectoryHandle'), ['getDirectoryHandle', 'getFileHandle']],
    [prototypeOf('FileSystemFileHandle'), ['createWritable', 'getFile']],
    [prototypeOf('Clipboard'), ['writeText']],
    [IDBFactory.prototype, ['databases']],
  ];
  for (const [owner, names] of methods) followPromises(owner, names);
}

function watchCallbacks() {
  /** @type {(owner: unknown, names: string[], endings: string[]) => void} */
  const followEvents = (owner, names, endings) => {
    for (const name of names) {
      intercept(owner, name, (original, self) => {
        const result = original();
        awaitInBackground(firstEventOf(result ?? self, endings));
        return result;
      });
    }
  };
  followEvents(IDBFactory.prototype, ['open', 'deleteDatabase'], ['success', 'error', 'blocked']);
  followEvents(IDBDatabase.prototype, ['transaction'], ['complete', 'abort']);
  followEvents(FileReader.prototype, ['readAsArrayBuffer', 'readAsDataURL', 'readAsText'], ['loadend']);

  intercept(Reflect.get(window, 'ServiceWorkerContainer')?.prototype, 'register', (original) =>
    original().then((/** @type {ServiceWorkerRegistration} */ registration) => {
      if (registration.installing && !registration.active) awaitInBackground(activationOf(registration.installing));
      return registration;
    }),
  );
  followPromises(Reflect.get(window, 'ServiceWorkerContainer')?.prototype, ['register']);
}

/** @param {ServiceWorker} worker */
async function activationOf(worker) {
  while (worker.state !== 'activated' && worker.state !== 'redundant') await firstEventOf(worker, ['statechange']);
}

function watchOwnMessages() {
  intercept(MessagePort.prototype, 'postMessage', (original, port) => {
    if (port !== taskChannel.port2) backgroundWork.ownMessages++;
    return original();
  });
  // Not by intercepting `postMessage`: the browser would then name this frame as the sender of every message.
  addEventListener('message', () => backgroundWork.ownMessages++, true);
  intercept(Reflect.get(window, 'Scheduler')?.prototype, 'postTask', (original, scheduler, [task, options]) => {
    if (!(options?.delay > 0)) {
      const result = original();
      awaitInBackground(result);
      return result.then();
    }
    return new Promise((resolve) => schedule(options.delay, () => resolve(scheduler.postTask(task, { ...options, delay: 0 }))));
  });
}

/** RequestTracker.cs cannot tell a stream that is being read from an answer that no script wants. */
function watchStreams() {
  const body = Object.getOwnPropertyDescriptor(Response.prototype, 'body');
  /** @type {WeakSet<Response>} */
  const seen = new WeakSet();
  Object.defineProperty(Response.prototype, 'body', {
    ...body,
    get() {
      if (!seen.has(this) && this.url) {
        seen.add(this);
        backgroundWork.streams.push(this.url);
        activity.loads++;
      }
      return body?.get?.call(this);
    },
  });
}

/**
 * How long a request must wait so that the server sees as much time pass between polls as the page does. Otherwise a job
 * of one second would still be running at the last poll before the screenshot.
 * @param {string} url
 */
function pollDelayFor(url) {
  const address = url.split('?')[0];
  let polled = polledAddresses.get(address);
  if (!polled || clock.now - polled.last > POLL_PACED_FOR_MS) polled = { first: clock.now, last: 0, realFirst: native.now() };
  polledAddresses.set(address, { ...polled, last: clock.now });
  const passed = clock.now - polled.first;
  return passed > POLL_PACED_FOR_MS ? 0 : passed - (native.now() - polled.realFirst);
}

/**
 * Sends a request now, or as much later as `pollDelayFor` asks.
 * @param {{ url: string, method: string }} request
 * @param {() => unknown} send
 */
function sendInRealTime({ url, method }, send) {
  if (!/^(get|head)$/i.test(method)) listenForPushes();
  const delay = pollDelayFor(url);
  if (delay < FRAME_MS) return send();
  const pause = new Promise((resolve) => native.setTimeout(resolve, delay));
  const answer = pause.then(send);
  awaitInBackground(pause);
  return answer;
}

function watchRequests() {
  intercept(window, 'fetch', (original, _, [resource, options]) => {
    const request = resource instanceof Request ? resource : { url: String(resource), method: 'GET' };
    return sendInRealTime({ url: request.url, method: options?.method ?? request.method }, original);
  });

  /** Only asynchronous ones. @type {WeakMap<XMLHttpRequest, { url: string, method: string }>} */
  const opened = new WeakMap();
  intercept(XMLHttpRequest.prototype, 'open', (original, xhr, [method, url, isAsync = true]) => {
    if (isAsync) opened.set(xhr, { url: String(url), method });
    else opened.delete(xhr);
    return original();
  });
  intercept(XMLHttpRequest.prototype, 'abort', (original, xhr) => {
    opened.delete(xhr);
    return original();
  });
  intercept(XMLHttpRequest.prototype, 'send', (original, xhr) => {
    const request = opened.get(xhr);
    if (request) sendInRealTime(request, () => opened.get(xhr) === request && original());
    else original();
  });
}

if (!isFirstCaptureVersion) {
  watchPromises();
  watchCallbacks();
  watchOwnMessages();
  watchStreams();
  watchRequests();
}
