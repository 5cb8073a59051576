// The page's half of HandSession.cs: the toolbar, the hotkeys, the clock at real pace, and who caused a navigation.
// A document starts paused, so that one that opens during a capture shows no toolbar.

/** @type {[PageReport['kind'], string, string][]} */
const TOOLBAR_BUTTONS = [
  ['assert', 'Assert', 'F8'],
  ['assert_full_page', 'Full page', 'Shift+F8'],
  ['finish', 'Finish', 'F9'],
];

/** @type {HTMLElement | undefined} */
let toolbarHost;
/** @type {ShadowRoot | undefined} */
let toolbarRoot;
/** Changes at each pause, which ends the loop that moves the clock. */
let pacing = 0;
let isPaused = true;

/**
 * Listens for what a person does to the page, ahead of the page's own listeners.
 * @template {keyof WindowEventMap} K
 * @param {K} type
 * @param {(event: WindowEventMap[K]) => unknown} listener
 */
function onUser(type, listener) {
  addEventListener(type, (event) => void (event.isTrusted && listener(event)), { capture: true, passive: true });
}

/** @param {number} count */
function showToolbar(count) {
  if (!toolbarHost || !toolbarRoot) {
    toolbarHost = Object.assign(document.createElement('clonebench-toolbar'), { popover: 'manual' });
    toolbarRoot = toolbarHost.attachShadow({ mode: 'closed' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(settings.toolbar_style ?? '');
    toolbarRoot.adoptedStyleSheets = [sheet];
    toolbarRoot.append(
      Object.assign(document.createElement('output'), { title: 'Click to move the toolbar to the other corner' }),
    );
    for (const [value, textContent, keys] of TOOLBAR_BUTTONS) {
      const button = toolbarRoot.appendChild(
        Object.assign(document.createElement('button'), { value, textContent, tabIndex: -1 }),
      );
      button.append(Object.assign(document.createElement('kbd'), { textContent: keys }));
    }
  }
  const [counter, text] = [toolbarRoot.firstChild, `${count} saved`];
  if (counter && counter.textContent !== text) counter.textContent = text;
  if (toolbarHost.isConnected || !document.body) return;
  document.documentElement.append(toolbarHost);
  toolbarHost.showPopover();
}

/** The page never hears of the toolbar or the hotkeys, so its menus stay open. */
function watchCommands() {
  /** @type {(event: Event, kind?: PageReport['kind']) => void} */
  const take = (event, kind) => {
    event.preventDefault();
    event.stopImmediatePropagation();
    if (kind && event.isTrusted) report({ kind });
  };
  for (const type of /** @type {const} */ (['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'dblclick'])) {
    addEventListener(
      type,
      (event) => {
        if (!toolbarHost || event.target !== toolbarHost) return;
        const button = toolbarRoot?.elementFromPoint(event.clientX, event.clientY)?.closest('button');
        if (type === 'click' && !button) toolbarHost.toggleAttribute('left');
        take(event, type === 'click' ? TOOLBAR_BUTTONS.find(([kind]) => kind === button?.value)?.[0] : undefined);
      },
      true,
    );
  }
  addEventListener(
    'keydown',
    (event) => {
      const command = TOOLBAR_BUTTONS.find(([, , keys]) => keys === [...modifiersOf(event), event.key].join('+'));
      if (command) take(event, event.repeat ? undefined : command[0]);
    },
    true,
  );
}

/** A navigation that the page starts follows from an action. One from the address bar or the browser's buttons is an action. */
function watchNavigation() {
  const navigation = Reflect.get(window, 'navigation');
  /** @type {(url: string, isBack: boolean) => StepAction[]} */
  const going = (url, isBack) => [isBack ? { do: 'back' } : { do: 'goto', url }];
  navigation?.addEventListener('navigate', ({ navigationType, userInitiated, destination }) => {
    if (navigationType !== 'traverse' || !userInitiated) {
      if (!destination.sameDocument) report({ kind: 'leaving' });
    } else if (destination.sameDocument) {
      reportActions(going(destination.url, destination.index === (navigation.currentEntry?.index ?? 0) - 1));
    }
  });
  for (const name of ['back', 'forward', 'go'])
    intercept(History.prototype, name, (original) => (report({ kind: 'leaving' }), original()));
  intercept(window, 'close', (original) => (report({ kind: 'leaving' }), original()));

  const { navigationType, from, entry } = navigation?.activation ?? {};
  const isPopUp = history.length === 1 && navigationType !== 'reload' && Boolean(opener || document.referrer);
  const isBack = navigationType === 'traverse' && (!from || from.index === (entry?.index ?? 0) + 1);
  return isPopUp || !location.protocol.startsWith('http') ? [] : going(location.href, isBack);
}

async function keepPace() {
  const run = ++pacing;
  for (let last = native.now(), frames = 0; run === pacing; frames++) {
    await new Promise((resolve) => native.setTimeout(resolve, FRAME_MS));
    const limit = clock.now + Math.min(1000, Math.round(native.now() - last));
    last = native.now();
    while (run === pacing && runNextTimer(limit)) await nextTask();
    if (run === pacing) moveClockTo(limit);
    if (frames % 4 === 0) watchReveals();
  }
}

if (settings.toolbar_style) {
  watchCommands();
  watchFiles();
  watchPointer();
  watchInput();
  const actions = window === top ? watchNavigation() : [];
  // The recorder's binding may be installed after this script.
  native.setTimeout(() => report({ kind: 'arrived', actions }));
  document.addEventListener('DOMContentLoaded', () => report({ kind: 'arrived' }));
}

expose({
  /** Lets the person browse, and says how far the session's clock has come. @param {number} count The assertions so far. */
  resumeHand(count) {
    if (isPaused) keepPace();
    isPaused = false;
    if (caretSheet) caretSheet.disabled = true;
    if (window === top) showToolbar(count);
    return openingMoment().elapsed + clock.now;
  },

  /** Hands the page to the camera, and gives the hover that belongs to the capture. */
  pauseHand() {
    const hover = pendingHover();
    pacing++;
    isPaused = true;
    expectScrolling(false);
    if (caretSheet) caretSheet.disabled = false;
    toolbarHost?.remove();
    return hover;
  },
});
