// What an element draws, and where that can be seen.

/** @param {Box} a @param {Box} b */
function boxesMeet(a, b) {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}

/** @param {number} left @param {number} top @param {number} right @param {number} bottom @returns {Box} */
function boxBetween(left, top, right, bottom) {
  const round = (/** @type {number} */ value) => Math.round(value * 100) / 100;
  return { x: round(left), y: round(top), width: round(Math.max(0, right - left)), height: round(Math.max(0, bottom - top)) };
}

/** The box around the element's own text. @param {Element} element */
function textBoundsOf(element) {
  const range = document.createRange();
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const node of drawnChildren(element)) {
    const start = node instanceof Text ? node.data.search(/\S/) : -1;
    if (start < 0) continue;
    range.setStart(node, start);
    range.setEnd(node, /** @type {Text} */ (node).data.trimEnd().length);
    const box = range.getBoundingClientRect();
    if (!box.width) continue;
    [left, top, right, bottom] = [
      Math.min(left, box.left),
      Math.min(top, box.top),
      Math.max(right, box.right),
      Math.max(bottom, box.bottom),
    ];
  }
  return right > left ? boxBetween(left, top, right, bottom) : undefined;
}

/** What a form field shows, and nothing for other elements. @param {Element} element */
function fieldTextOf(element) {
  if (element instanceof HTMLSelectElement) return tidy(element.selectedOptions[0]?.label);
  if (!(element instanceof HTMLInputElement || element instanceof HTMLTextAreaElement)) return undefined;
  if (['checkbox', 'radio', 'range', 'color', 'file', 'image'].includes(element.type)) return '';
  return tidy((element.type === 'password' ? '•'.repeat(element.value.length) : element.value) || element.placeholder);
}

/** @param {Element} element @param {Box} box */
function isCoveredAt(element, box) {
  const top = isInViewport(box) ? elementAt({ x: box.x + box.width / 2, y: box.y + box.height / 2 }) : null;
  return top !== null && !closestDrawn(top, (other) => other === element) && !closestDrawn(element, (other) => other === top);
}

/**
 * A file's name, an icon font's character or a tag, if the element is a picture.
 * @param {Element} element
 * @param {string} ownText
 */
function imageOf(element, ownText) {
  if (element instanceof HTMLImageElement) {
    const isFile = element.currentSrc.startsWith('http');
    return (isFile && shorten(element.currentSrc.split(/[?#]/)[0].split('/').pop() ?? '', 100)) || 'img';
  }
  if (['svg', 'canvas', 'video', 'object', 'embed'].includes(element.localName)) return element.localName;
  if (ownText || element.firstElementChild) return undefined;
  return ['::before', '::after']
    .map((part) => getComputedStyle(element, part).content)
    .find((content) => /^".{1,2}"$/.test(content));
}

/** Makes a function that gives the area an element is confined to, if that cuts it. It is for one look at the page. */
function clipReader() {
  const everywhere = window === window.top ? boxBetween(-1e7, -1e7, 1e7, 1e7) : boxBetween(0, 0, innerWidth, innerHeight);
  /** @type {Map<Element, Box>} */
  const known = new Map();

  /** @param {Element} element @returns {Box} */
  function around(element) {
    const { position } = getComputedStyle(element);
    const holder = position === 'absolute' && element instanceof HTMLElement ? element.offsetParent : drawnParent(element);
    return holder && position !== 'fixed' ? within(holder) : everywhere;
  }

  /** @param {Element} element @returns {Box} */
  function within(element) {
    let clip = known.get(element);
    if (clip) return clip;
    clip = around(element);
    const { overflow, display } = getComputedStyle(element);
    // The overflow of the root and the body belongs to the viewport.
    if (overflow !== 'visible' && !['inline', 'contents'].includes(display) && !['html', 'body'].includes(element.localName)) {
      const { left, top, right, bottom } = element.getBoundingClientRect();
      const { x, y, width, height } = clip;
      clip = boxBetween(Math.max(left, x), Math.max(top, y), Math.min(right, x + width), Math.min(bottom, y + height));
    }
    known.set(element, clip);
    return clip;
  }

  return (/** @type {Element} */ element, /** @type {Box} */ { x, y, width, height }) => {
    // Text for screen readers is put in a box of one pixel.
    if (!element.checkVisibility({ opacityProperty: true }) || (width <= 1 && height <= 1)) return boxBetween(x, y, x, y);
    const clip = around(element);
    const isWhole =
      clip.x <= x + 0.5 &&
      clip.y <= y + 0.5 &&
      clip.x + clip.width >= x + width - 0.5 &&
      clip.y + clip.height >= y + height - 0.5;
    return isWhole ? undefined : clip;
  };
}
