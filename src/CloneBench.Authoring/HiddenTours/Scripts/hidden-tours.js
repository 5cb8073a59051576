// What a hidden tour asks of the original: where a click does nothing, and which tab or item is the current one.

const OPEN_OVERLAYS =
  'dialog[open], [role=dialog], [role=alertdialog], [aria-modal=true], [aria-haspopup][aria-expanded=true], :popover-open';

/** Whether a click here reaches nothing that could answer it. @param {Point} point */
function isBareSpot(point) {
  const hit = elementAt(point);
  if (!hit || hit.matches('iframe, video, canvas, label')) return false;
  const answers = (/** @type {Element} */ element) =>
    isControl(element) || isEditable(element) || element.hasAttribute('tabindex');
  return ['auto', 'default'].includes(getComputedStyle(hit).cursor) && !closestDrawn(hit, answers);
}

/** @param {Element} element */
function isMarkedCurrent(element) {
  const isSet = (/** @type {string} */ name) => (element.getAttribute(name) ?? 'false') !== 'false';
  return (
    isSet('aria-current') ||
    isSet('aria-selected') ||
    /(^|[\s_-])(active|selected|current)(\s|$)/.test(element.getAttribute('class') ?? '')
  );
}

expose({
  /** Points with no control near them. There are none while a menu or a dialog is open, since a click may or may not close it. */
  bareSpots() {
    if (drawnElements().some((element) => element.matches(OPEN_OVERLAYS) && isShownInViewport(element))) return [];
    const [gap, margin] = [60, 16];
    const around = [
      [0, 0],
      [-margin, 0],
      [margin, 0],
      [0, -margin],
      [0, margin],
    ];
    const spots = [];
    for (let y = gap; y < innerHeight - gap / 2; y += gap) {
      for (let x = gap / 2; x < innerWidth - gap; x += gap) {
        if (around.every(([across, down]) => isBareSpot({ x: x + across, y: y + down }))) spots.push({ x, y });
      }
    }
    return spots;
  },

  /** Among a found tab, link or list item and its like, the one that is marked as current. @param {number} index */
  currentPeerOf(index) {
    const chosen = closestDrawn(foundElements[index], isControl);
    if (!chosen) return null;
    const item = chosen.closest('li') ?? chosen;
    const peers = drawnElements(drawnParent(item)).filter(
      (other) =>
        other !== chosen && other.localName === chosen.localName && roleOf(other) === roleOf(chosen) && isShownInViewport(other),
    );
    const current = peers.filter((peer) => isMarkedCurrent(peer) || isMarkedCurrent(peer.closest('li') ?? peer));
    return current.length === 1 ? describeTarget(current[0], pageReader()) : null;
  },
});
