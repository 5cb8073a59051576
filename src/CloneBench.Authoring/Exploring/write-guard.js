// Stops the ways of sending that pass by the browser's request interception. TrafficGuard.cs runs it in every document.

/**
 * @typedef {object} WriteRules
 * @property {boolean} anywhere Whether every host may be written to.
 * @property {string} [host] Else the one host that may.
 * @property {string} hazards A pattern for questions that must be answered with no.
 * @property {string} marker What a console message starts with when it reports to TrafficGuard.cs.
 */

/**
 * It refers to nothing outside itself, because its source is also put in front of each worker's.
 * @param {WriteRules} rules
 * @param {string} [workerUrl] In a worker, the address of the worker's own script.
 */
function guardWrites(rules, workerUrl) {
  /** @type {any} */
  const scope = globalThis;
  const log = console.debug.bind(console);
  const resolve = (/** @type {unknown} */ url) => new URL(String(url), workerUrl ?? document.baseURI);

  /** Reports the attempt, and says whether it may go ahead. @param {string} way @param {unknown} url */
  const permits = (way, url) => {
    const permitted = rules.anywhere || resolve(url).hostname === rules.host;
    log(`${rules.marker} ${permitted ? 'sent' : 'stopped'} ${way} ${resolve(url)}`);
    return permitted;
  };

  /** @type {(owner: any, name: string, handler: ProxyHandler<any>) => void} */
  const wrap = (owner, name, handler) => {
    if (owner?.[name]) owner[name] = new Proxy(owner[name], handler);
  };

  wrap(scope.WebSocket?.prototype, 'send', {
    apply: (send, socket, args) => (permits('SOCKET', socket.url) ? send.apply(socket, args) : undefined),
  });
  wrap(scope.Navigator?.prototype, 'sendBeacon', {
    apply: (send, self, args) => !permits('BEACON', args[0]) || send.apply(self, args),
  });
  // A service worker would answer for the site, and send what it likes, out of sight.
  wrap(scope.ServiceWorkerContainer?.prototype, 'register', { apply: () => new Promise(() => {}) });
  wrap(scope, 'confirm', {
    apply(ask, _, [question]) {
      if (!new RegExp(rules.hazards, 'i').test(question)) return ask(question);
      log(`${rules.marker} stopped CONFIRM ${location.href}`);
      return false;
    },
  });
  if (rules.anywhere) return;

  // A request that outlives its page also outlives the interception.
  wrap(scope, 'fetch', {
    apply(send, _, [resource, options]) {
      const lasts = options?.keepalive ?? resource?.keepalive;
      const address = resource instanceof Request || !workerUrl ? resource : resolve(resource);
      return send(address, lasts ? { ...options, keepalive: false } : options);
    },
  });
  scope.addEventListener(
    'click',
    (/** @type {Event} */ event) => {
      for (const node of event.composedPath()) if (node instanceof Element) node.removeAttribute('ping');
    },
    true,
  );
  // Pages test for these before they use them, and what goes through them cannot be seen.
  for (const name of [
    'fetchLater',
    'SharedWorker',
    'WebSocketStream',
    'WebTransport',
    'RTCPeerConnection',
    'webkitRTCPeerConnection',
  ])
    delete scope[name];

  wrap(scope, 'Worker', {
    construct(Original, [url, options], derived) {
      const script = (/** @type {string} */ source) => URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
      const own = JSON.stringify(resolve(url));
      const baseAddress = /^https?:/.test(resolve(url).href) ? own : JSON.stringify(workerUrl ?? document.baseURI);
      const guard = `(${guardWrites})(${JSON.stringify(rules)}, ${baseAddress});`;
      // A page may revoke a script's blob address as soon as the worker has been made.
      const request = resolve(url).protocol === 'blob:' ? new XMLHttpRequest() : undefined;
      request?.open('GET', url, false);
      request?.send();
      const start = request ? JSON.stringify(script(request.responseText)) : own;
      const source =
        options?.type === 'module'
          ? `import ${JSON.stringify(script(guard))}; import ${start};`
          : `${guard} importScripts(${start});`;
      return Reflect.construct(Original, [script(source), options], derived);
    },
  });
  if (!workerUrl) return;

  // The worker was started from a blob, and must still find its files.
  Object.defineProperty(scope, 'location', { value: new URL(workerUrl) });
  wrap(scope, 'importScripts', { apply: (load, _, urls) => load(...urls.map(resolve)) });
  wrap(XMLHttpRequest.prototype, 'open', {
    apply: (open, request, [method, url, ...rest]) => open.call(request, method, resolve(url), ...rest),
  });
}
