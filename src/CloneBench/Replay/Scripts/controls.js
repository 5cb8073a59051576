// Gets a found element ready for input. The input itself comes from the browser's own mouse and keyboard.

/**
 * A point where the pointer reaches the element, or else what lies over it. Neither, if it must be scrolled to first.
 * @param {Element} element
 * @returns {{ point?: Point, cover?: Element }}
 */
function reach(element) {
  const surface = surfaceOf(element) ?? element;
  const labels = labelElementsOf(element);
  const control = closestDrawn(surface, isControl);
  let cover;
  // A link that wraps has a box for each line.
  for (const rect of [...surface.getClientRects()].slice(0, 3)) {
    const [left, top] = [Math.max(0, rect.left), Math.max(0, rect.top)];
    const [width, height] = [Math.min(innerWidth, rect.right) - left, Math.min(innerHeight, rect.bottom) - top];
    if (width <= 0 || height <= 0) continue;
    for (const [across, down] of [
      [0.5, 0.5],
      [0.2, 0.5],
      [0.8, 0.5],
      [0.5, 0.2],
      [0.5, 0.8],
      [0.1, 0.1],
      [0.9, 0.9],
    ]) {
      const point = { x: left + width * across, y: top + height * down };
      const hit = elementAt(point);
      const isOwn = (/** @type {Element} */ node) =>
        node === surface || node === control || labels.some((label) => label === node);
      if (closestDrawn(hit, isOwn)) return { point };
      if (hit && takesPointerFor(surface, hit)) return { point };
      cover ??= hit ?? undefined;
    }
  }
  return { cover };
}

/**
 * Text that ignores the pointer is reached through its parent, or through a neighbour in the same small group, such as the
 * shape under a diagram's label.
 * @param {Element} element
 * @param {Element} hit
 */
function takesPointerFor(element, hit) {
  if (getComputedStyle(element).pointerEvents !== 'none') return false;
  const group = closestDrawn(element, (ancestor) => isDrawnWithin(hit, ancestor));
  const isSmall = (/** @type {Element} */ node) => areaOf(boxOf(node)) < (innerWidth * innerHeight) / 8;
  return group === hit || Boolean(group && isSmall(group) && isSmall(hit));
}

/**
 * What keeps the pointer from an element wherever it is scrolled to, such as a modal's backdrop.
 * @param {Element} element
 */
function coverOf(element) {
  if (reach(element).point) return null;
  /** @type {[Element, number, number][]} */
  const positions = [];
  for (let parent = drawnParent(element); parent; parent = drawnParent(parent))
    positions.push([parent, parent.scrollLeft, parent.scrollTop]);
  bringToCentre(element);
  const { point, cover } = reach(element);
  for (const [parent, left, top] of positions) parent.scrollTo({ left, top, behavior: 'instant' });
  // With nothing over it either, it lies off the page, like a closed drawer.
  return point ? null : (cover ?? document.documentElement);
}

/** @param {Element} element */
function bringToCentre(element) {
  (surfaceOf(element) ?? element).scrollIntoView({ block: 'center', inline: 'nearest', behavior: 'instant' });
}

/** @param {Element} element @param {boolean} sideways */
function canScroll(element, sideways) {
  const room = sideways ? element.scrollWidth - element.clientWidth : element.scrollHeight - element.clientHeight;
  const overflow = (/** @type {Element} */ node) => getComputedStyle(node)[sideways ? 'overflowX' : 'overflowY'];
  if (room <= 1) return false;
  if (element !== document.scrollingElement) return /auto|scroll/.test(overflow(element));
  return ![document.documentElement, document.body].some((node) => node && /hidden|clip/.test(overflow(node)) && room < 50);
}

/**
 * What a scroll without a target moves: the window, or the largest pane where an app keeps the window still.
 * @param {boolean} sideways
 */
function mainScroller(sideways) {
  const page = document.scrollingElement ?? document.documentElement;
  const panes = drawnElements().filter((element) => element !== page && canScroll(element, sideways) && isOnScreen(element));
  const largest = panes.sort((a, b) => b.clientWidth * b.clientHeight - a.clientWidth * a.clientHeight).at(0);
  // A clone's window often overflows by a margin or two, and is still not what scrolls.
  const barelyMoves = !sideways && page.scrollHeight - page.clientHeight < 50;
  return largest && (!canScroll(page, sideways) || barelyMoves) ? largest : page;
}

/** The pane that holds a found element, or else the main one. @param {number | undefined} index @param {boolean} sideways */
function paneOf(index, sideways) {
  const element = index === undefined ? null : foundElements[index];
  if (element && !sideways && isInnerPane(element)) return element;
  return closestDrawn(element, (ancestor) => canScroll(ancestor, sideways)) ?? mainScroller(sideways);
}

/** Inputs whose value is picked, not typed. */
const PICKED_INPUTS = new Set(['color', 'date', 'datetime-local', 'month', 'range', 'time', 'week']);

/** @param {Element} element */
function announceChange(element) {
  element.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  element.dispatchEvent(new Event('change', { bubbles: true }));
}

expose({
  /** Scrolls the element into view if it has to, and says whether it did. @param {number} index */
  reveal(index) {
    const hidden = !reach(foundElements[index]).point;
    if (hidden) bringToCentre(foundElements[index]);
    return hidden;
  },

  /** Where to point at the element, and its box. Nothing if it has left the page. @param {number} index */
  aimAt(index) {
    const element = foundElements[index];
    if (!element?.isConnected) return null;
    const box = boxOf(surfaceOf(element) ?? element);
    return { box, ...(reach(element).point ?? { x: box.x + box.width / 2, y: box.y + box.height / 2 }) };
  },

  /** @param {number} index */
  focus(index) {
    const takesKeys = (/** @type {Element} */ node) =>
      node instanceof HTMLElement && (node.tabIndex >= 0 || node.isContentEditable);
    const element = closestDrawn(foundElements[index], takesKeys) ?? editorFieldFor(foundElements[index]);
    if (element instanceof HTMLElement) element.focus();
  },

  /**
   * Focuses a field and selects what it holds, so that typing replaces it. A picked input is set here and now.
   * @param {{ index: number, value: string }} request
   * @returns {'field' | 'rich_editor' | 'code_editor' | 'done' | 'read_only' | 'refused' | 'gone'}
   */
  beginFill({ index, value }) {
    if (!foundElements[index]?.isConnected) return 'gone';
    const field = editableBodyOf(foundElements[index]) ?? /** @type {HTMLElement} */ (foundElements[index]);
    const isInput = field instanceof HTMLInputElement || field instanceof HTMLTextAreaElement;
    if (isInput && field.readOnly) return 'read_only';
    field.focus();
    if (isKeyCatcher(field)) return 'code_editor';
    if (isInput && PICKED_INPUTS.has(field.type)) {
      // React watches the element's own setter, and would take the event for an echo.
      Reflect.set(HTMLInputElement.prototype, 'value', value, field);
      if (field.value.toLowerCase() !== value.toLowerCase()) return 'refused';
      announceChange(field);
      return 'done';
    }
    if (isInput) field.select();
    else field.ownerDocument.getSelection()?.selectAllChildren(field);
    return isInput ? 'field' : 'rich_editor';
  },

  /**
   * Chooses an option of a <select> by its label or value. Gives the label, or the labels there are. Nothing for other controls.
   * @param {{ index: number, value: string }} request
   */
  chooseOption({ index, value }) {
    const select = foundElements[index];
    if (!(select instanceof HTMLSelectElement)) return null;
    const options = [...select.options];
    const option = options.find(({ label }) => saysExactly(value, label)) ?? options.find((other) => other.value === value);
    if (!option) return { options: options.slice(0, 12).map(({ label }) => label) };
    select.focus();
    select.selectedIndex = option.index;
    announceChange(select);
    return { chosen: option.label };
  },

  /** Nothing if the element does not say. @param {number} index */
  isChecked(index) {
    const element = foundElements[index];
    if (element instanceof HTMLInputElement) return element.isConnected ? element.checked : null;
    const state = element?.getAttribute('aria-checked') ?? element?.getAttribute('aria-pressed');
    return state && element.isConnected ? state === 'true' : null;
  },

  /**
   * With a position or a distance, scrolls the element's pane, or the main one. Without, brings the element to the top.
   * @param {{ index?: number, x?: number, y?: number, by?: number }} request
   */
  scroll({ index, x, y, by }) {
    if (by !== undefined) return paneOf(index, false).scrollBy({ top: by, behavior: 'instant' });
    if (index !== undefined && x === undefined && y === undefined) {
      return foundElements[index].scrollIntoView({ block: 'start', inline: 'nearest', behavior: 'instant' });
    }
    paneOf(index, y === undefined || (y === 0 && Boolean(x))).scrollTo({ left: x, top: y, behavior: 'instant' });
  },

  /**
   * How far a pane is scrolled down, how far it can be, and the part of the screen it fills.
   * @param {{ index?: number }} request
   */
  measurePane({ index }) {
    const pane = paneOf(index, false);
    return { top: Math.round(pane.scrollTop), max_top: pane.scrollHeight - pane.clientHeight, box: screenPartOf(pane) };
  },
});
