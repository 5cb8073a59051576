// Tries CSS rules on the page and takes them back. The DOM is not touched, and the page's scripts notice nothing.

/** @typedef {{ css: string, shadow_css: string }} TrialRules What goes into the document, and into its shadow roots. */

const fixTrial = {
  isOn: false,
  /** The elements that describeClone listed last, by their ids. @type {Element[]} */
  elements: [],
  /** @type {Point | undefined} */
  pointer: undefined,
  /** @type {{ element: Element, left: number, top: number }[]} */
  scrollPositions: [],
  /** Whether the window stands at the top during the trial, as it does for a screenshot of the whole page. */
  isFromTop: false,
  documentSheet: new CSSStyleSheet(),
  shadowSheet: new CSSStyleSheet(),
  noTransitionsSheet: new CSSStyleSheet(),
};

/** The events by which a page learns that its layout has changed. */
const LAYOUT_EVENTS = [
  'scroll',
  'scrollend',
  'resize',
  'contentvisibilityautostatechange',
  'animationstart',
  'animationend',
  'animationcancel',
  'mouseover',
  'mouseout',
  'mouseenter',
  'mouseleave',
  'mousemove',
  'pointerover',
  'pointerout',
  'pointerenter',
  'pointerleave',
  'pointermove',
];

/** @param {Event} event */
function withholdDuringTrial(event) {
  if (fixTrial.isOn) event.stopImmediatePropagation();
  else if (event instanceof MouseEvent && event.isTrusted) fixTrial.pointer = { x: event.clientX, y: event.clientY };
}

/** Runs before the page's own scripts, so that our listeners come first and every observer is wrapped. */
function hideTrialsFromPage() {
  for (const type of LAYOUT_EVENTS) addEventListener(type, withholdDuringTrial, { capture: true, passive: true });
  for (const name of ['ResizeObserver', 'IntersectionObserver']) {
    const withholding = new Proxy(Reflect.get(window, name), {
      construct(target, [callback, ...rest], derived) {
        /** @this {unknown} @param {unknown[]} args */
        function unlessOnTrial(...args) {
          if (!fixTrial.isOn) callback.apply(this, args);
        }
        return Reflect.construct(target, [typeof callback === 'function' ? unlessOnTrial : callback, ...rest], derived);
      },
    });
    Reflect.set(window, name, withholding);
  }
}

/** A rule that shortens a pane makes the browser scroll it. */
function restoreScrollPositions() {
  for (const { element, left, top } of fixTrial.scrollPositions) {
    const isHeldAtTop = fixTrial.isFromTop && element === document.scrollingElement;
    element.scrollTo({ left: isHeldAtTop ? 0 : left, top: isHeldAtTop ? 0 : top, behavior: 'instant' });
  }
}

/** @param {TrialRules} rules */
function applyTrialRules({ css, shadow_css }) {
  fixTrial.documentSheet.replaceSync(css);
  if (shadow_css || fixTrial.shadowSheet.cssRules.length) fixTrial.shadowSheet.replaceSync(shadow_css);
  restoreScrollPositions();
}

/** @param {{ id: number, is_text: boolean }} part */
function measureTrialPart({ id, is_text }) {
  const element = fixTrial.elements[id];
  return (is_text && textBoundsOf(element)) || boxOf(element);
}

/** @param {string} selector */
function idsOfElementsMatching(selector) {
  return fixTrial.elements.flatMap((element, id) => (element.matches(selector) ? [id] : []));
}

expose({
  /** @param {{ from_top: boolean }} request */
  beginFixTrial({ from_top }) {
    fixTrial.isOn = true;
    fixTrial.isFromTop = from_top;
    fixTrial.scrollPositions = drawnElements()
      .filter((element) => element.scrollLeft || element.scrollTop)
      .map((element) => ({ element, left: element.scrollLeft, top: element.scrollTop }));
    fixTrial.noTransitionsSheet.replaceSync('@layer clonebench { *, ::before, ::after { transition: none !important } }');
    for (const root of allRoots()) {
      const sheet = root === document ? fixTrial.documentSheet : fixTrial.shadowSheet;
      root.adoptedStyleSheets = [...root.adoptedStyleSheets, fixTrial.noTransitionsSheet, sheet];
      // Scroll events do not leave a shadow root.
      if (root !== document) root.addEventListener('scroll', withholdDuringTrial, { capture: true, passive: true });
    }
    restoreScrollPositions();
  },

  /**
   * Says what each rule selects and moves. No frame is drawn meanwhile, so this costs far less than a screenshot.
   * @param {{ fixes: { rules: TrialRules, selector: string }[], parts: { id: number, is_text: boolean }[] }} request
   */
  previewFixes({ fixes, parts }) {
    const underPointer = () => fixTrial.pointer && elementAt(fixTrial.pointer);
    const nothing = { css: '', shadow_css: '' };
    applyTrialRules(nothing);
    const [boxes, hovered] = [parts.map(measureTrialPart), underPointer()];
    const selected = fixes.map(({ selector }) => idsOfElementsMatching(selector));
    const previews = fixes.map(({ rules }, number) => {
      applyTrialRules(rules);
      const moves = parts.flatMap((part, index) => {
        const [was, is] = [boxes[index], measureTrialPart(part)];
        const change = [is.x - was.x, is.y - was.y, is.width - was.width, is.height - was.height];
        return change.some(Boolean) ? [[index, ...change.map((length) => Math.round(length * 100) / 100)]] : [];
      });
      return { selected: selected[number], moves, loses_pointer: underPointer() !== hovered };
    });
    applyTrialRules(nothing);
    return previews;
  },

  applyTrialRules,

  /** Takes the rules back. The trial stays on, because the next frame tells the page's observers of this change too. */
  async takeBackFixes() {
    fixTrial.isFromTop = false;
    applyTrialRules({ css: '', shadow_css: '' });
    await nextFrame();
  },

  /** @param {{ wait_for_frame: boolean }} request */
  async endFixTrial({ wait_for_frame }) {
    if (wait_for_frame) await nextFrame();
    const ours = [fixTrial.noTransitionsSheet, fixTrial.documentSheet, fixTrial.shadowSheet];
    for (const root of allRoots()) root.adoptedStyleSheets = root.adoptedStyleSheets.filter((sheet) => !ours.includes(sheet));
    fixTrial.isOn = false;
  },

  /** Adds rules for good, as if they stood at the end of the page's style sheet. @param {string} css */
  keepFixes(css) {
    if (window !== top) return;
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(css);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  },

  /** For each selector, the boxes of the visible elements that it matches. @param {string[]} selectors */
  measureSelected: (selectors) =>
    selectors.map((selector) =>
      [...document.querySelectorAll(selector)].map(unshadowed).filter(isVisible).slice(0, 200).map(boxOf),
    ),
});

hideTrialsFromPage();
