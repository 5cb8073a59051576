// The page's half of FullPageCamera.cs: finds what scrolls, and moves it from screen to screen.

/** A window that overflows by a margin or two is not what scrolls. */
const LEAST_WINDOW_SCROLL = 50;

/** A code editor hides a far higher layer than this behind its scrollbar, and moves it by other means. */
const MAX_HIDDEN_PANE_HEIGHT = 500_000;

/**
 * @typedef {object} ScrollTour
 * @property {Element} scroller
 * @property {number} topmost The least `scrollTop`. It is below 0 where a pane fills from the bottom.
 * @property {{ left: number, top: number }} start Where the capture found it.
 * @property {boolean} pointerScrollsAway Whether scrolling would bring other elements under the pointer.
 * @property {Set<Element>} stickyOnFirstScreen
 */

/** @type {ScrollTour | undefined} */
let scrollTour;

function windowScroller() {
  return document.scrollingElement ?? document.documentElement;
}

/** The part of the viewport in which a scroller shows its content. @param {Element} scroller @returns {Box} */
function scrollportOf(scroller) {
  if (scroller === windowScroller()) {
    return { x: 0, y: 0, width: visualViewport?.width ?? innerWidth, height: visualViewport?.height ?? innerHeight };
  }
  const { x, y } = scroller.getBoundingClientRect();
  const top = y + scroller.clientTop;
  const bottom = Math.min(innerHeight, top + scroller.clientHeight);
  return { x: x + scroller.clientLeft, y: top, width: scroller.clientWidth, height: bottom - top };
}

/** Libraries that draw their own scrollbars hide the overflow, and scroll it from a script. @param {Element} element */
function scrollsForUser(element) {
  const { overflowY } = getComputedStyle(element);
  const hasOwnScrollbar = /(^|\s)ps(\s|$)|scrollbar|scrollable/i.test(element.getAttribute('class') ?? '');
  return (
    /auto|scroll/.test(overflowY) || (overflowY === 'hidden' && hasOwnScrollbar && element.scrollHeight < MAX_HIDDEN_PANE_HEIGHT)
  );
}

/** A pane that holds the page's content, as a list, a menu or a text box does not. @param {Element} element */
function isMainPane(element) {
  if (element.clientWidth < innerWidth / 3 || element.clientHeight < innerHeight / 2) return false;
  if (element.scrollHeight - element.clientHeight <= 1 || !scrollsForUser(element)) return false;
  // The body's overflow belongs to the window, unless the root has an overflow of its own.
  if (element === document.body && getComputedStyle(document.documentElement).overflowY === 'visible') return false;
  const port = scrollportOf(element);
  // A menu or a toast may cover a part of it. A dialog's backdrop, or another view, covers all of it.
  const showsAt = (/** @type {number} */ share) => {
    const topmost = elementAt({ x: port.x + port.width * share, y: port.y + port.height * share });
    return Boolean(closestDrawn(topmost, (node) => node === element));
  };
  return port.y >= -1 && port.height >= innerHeight / 3 && [0.5, 0.2, 0.8].some(showsAt);
}

/** The window, or the largest pane where an app keeps the window still. */
function fullPageScroller() {
  const page = windowScroller();
  if (page.scrollHeight - scrollportOf(page).height >= LEAST_WINDOW_SCROLL) return page;
  const panes = inAllRoots('body, body *, :host *').filter(isMainPane);
  return panes.sort((a, b) => areaOf(scrollportOf(b)) - areaOf(scrollportOf(a))).at(0) ?? page;
}

/** ScrollView in FullPageCamera.cs. @param {Element} scroller @param {number} topmost */
function describeScrollView(scroller, topmost) {
  const isWindow = scroller === windowScroller();
  const port = scrollportOf(scroller);
  const top = isWindow ? (visualViewport?.pageTop ?? scrollY) : scroller.scrollTop - topmost;
  const range = scroller.scrollHeight - (isWindow ? port.height : scroller.clientHeight);
  const zoom = visualViewport?.scale ?? 1;
  return { is_window: isWindow, port, top, range: Math.max(0, range), zoom, dom_changes: activity.domChanges };
}

/** @param {ScrollTour} tour @param {number} top */
function scrollTourTo({ scroller, topmost }, top) {
  const isWindow = scroller === windowScroller();
  // Sideways, a window goes to where reading begins, which is 0 from right to left too.
  scroller.scrollTo({ left: isWindow ? 0 : scroller.scrollLeft, top: topmost + top, behavior: 'instant' });
  if (!isWindow || !visualViewport || visualViewport.height >= innerHeight - 1) return;

  // A phone shows only a part of a page that is too wide for it, and `scrollTo` does not move that part.
  const block = top > scrollY + 1 ? 'end' : visualViewport.offsetTop > 0 ? 'start' : undefined;
  if (!block) return;
  document.documentElement.scrollIntoView({ block, inline: 'start', behavior: 'instant' });
  if (block === 'start') scrollTo({ left: 0, top, behavior: 'instant' });
}

/** Whether the pointer is over something that moves with the scroller. @param {Element} scroller */
function isPointerOverContentOf(scroller) {
  const hovered = inAllRoots(':hover').at(-1) ?? null;
  const isPinned = (/** @type {Element} */ node) => ['fixed', 'sticky'].includes(getComputedStyle(node).position);
  return closestDrawn(hovered, (node) => node === scroller || isPinned(node)) === scroller;
}

/** @param {ScrollTour} tour @param {boolean} isFirstScreen */
function setScrollingRules(tour, isFirstScreen) {
  // The pointer hovers where the action left it, and not once more on every screen.
  const keepsHover = !tour.pointerScrollsAway || (isFirstScreen && tour.start.top === tour.topmost);
  const hoverRule = keepsHover ? '' : '* { pointer-events: none !important }';
  setCaptureRules('scrolling', () => `* { scroll-snap-type: none !important } ${hoverRule}`);
}

expose({
  /** What a full-page capture of this frame would scroll. */
  findScrollView: () => describeScrollView(fullPageScroller(), 0),

  beginScrollTour() {
    const scroller = fullPageScroller();
    const start = { left: scroller.scrollLeft, top: scroller.scrollTop };
    const fillsFromBottom =
      getComputedStyle(scroller).flexDirection === 'column-reverse' && start.top <= 0 && scroller !== windowScroller();
    const topmost = fillsFromBottom ? scroller.clientHeight - scroller.scrollHeight : 0;
    scrollTour = {
      scroller,
      topmost,
      start,
      pointerScrollsAway: isPointerOverContentOf(scroller),
      stickyOnFirstScreen: new Set(),
    };
  },

  /** @param {number} top */
  scrollTourTo(top) {
    if (!scrollTour) return;
    showPinnedElements();
    setScrollingRules(scrollTour, top === 0);
    scrollTourTo(scrollTour, top);
  },

  readScrollView: () => scrollTour && describeScrollView(scrollTour.scroller, scrollTour.topmost),

  /** Gets the screen ready for its screenshot, and gives the boxes of what is pinned to the first. @param {boolean} isFirst */
  prepareScreen(isFirst) {
    if (!scrollTour) return [];
    revealScrollAnimations();
    if (isFirst) return notePinnedElements(scrollTour);
    hidePinnedElements(scrollTour);
    return [];
  },

  endScrollTour() {
    showPinnedElements();
    restoreScrollAnimations();
    scrollTour?.scroller.scrollTo({ ...scrollTour.start, behavior: 'instant' });
    setCaptureRules('scrolling', () => '');
    scrollTour = undefined;
  },
});
