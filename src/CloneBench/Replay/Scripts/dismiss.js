// What is needed to close a menu or a dialog without being told how.

/** @type {Element[]} */
let shownBefore = [];

/** @param {Element} element */
function isShownInViewport(element) {
  return (
    element.checkVisibility({ visibilityProperty: true, opacityProperty: true }) &&
    isVisible(element) &&
    isInViewport(boxOf(element))
  );
}

/**
 * Whether it lies over the page as a menu or a dialog does. A backdrop fills the screen, and does not count.
 * @param {Element} element
 */
function isFloating(element) {
  const { width, height } = element.getBoundingClientRect();
  if (width * height > 0.8 * innerWidth * innerHeight) return false;
  return /absolute|fixed/.test(getComputedStyle(element).position) || /^(menu|dialog|alertdialog|listbox)$/.test(roleOf(element));
}

expose({
  /** Where a click does nothing of its own: on the largest bare surface, and clear of the scrollbar. */
  emptySpot() {
    let best;
    for (let row = 11; row >= 0; row--) {
      for (let column = 15; column >= 0; column--) {
        const point = {
          x: Math.round(4 + ((innerWidth - 28) * column) / 15),
          y: Math.round(4 + ((innerHeight - 28) * row) / 11),
        };
        const hit = elementAt(point);
        if (
          !hit ||
          hit.matches('iframe, video, label') ||
          closestDrawn(hit, (element) => isControl(element) || isFloating(element))
        ) {
          // A backdrop often is a control: clicking it is the way out.
          if (!hit || boxOf(hit).width < innerWidth - 20 || boxOf(hit).height < innerHeight) continue;
        }
        const area = hit === document.documentElement ? Infinity : boxOf(hit).width * boxOf(hit).height;
        if (!best || area > best.area) best = { ...point, area };
      }
    }
    return best && { x: best.x, y: best.y };
  },

  rememberShown() {
    shownBefore = drawnElements().filter(isShownInViewport);
  },

  hasAnythingGone: () => shownBefore.some((element) => !isShownInViewport(element)),
});
