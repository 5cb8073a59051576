// Samples of text, to look for in a screenshot: where an element's text begins, and how words look in a given font.

const MAX_SAMPLE_LENGTH = 28;

/** The first words of the element's own text that stand on one line, and their box. @param {Element} element */
function textSampleOf(element) {
  const node = drawnChildren(element).find((child) => child instanceof Text && child.data.trim());
  if (!(node instanceof Text)) return undefined;
  const start = node.data.search(/\S/);
  let words = node.data.slice(start, start + MAX_SAMPLE_LENGTH).trimEnd();
  const range = document.createRange();
  range.setStart(node, start);
  for (;;) {
    range.setEnd(node, start + words.length);
    const [first, ...further] = range.getClientRects();
    if (!first) return undefined;
    const shorter = words.replace(/\s+\S+$/, '');
    if (shorter === words || further.every((box) => box.top === first.top)) {
      const { left, top, right, bottom } = further.length && shorter === words ? first : range.getBoundingClientRect();
      return { text: tidy(words), box: boxBetween(left, top, right, bottom) };
    }
    words = shorter;
  }
}

/**
 * Draws text in a box as high as the font's line, which is the box that the page would give it.
 * @param {OffscreenCanvasRenderingContext2D} context
 * @param {{ text: string, font: string, letter_spacing: string }} request
 */
function drawTextSample(context, { text, font, letter_spacing }) {
  Object.assign(context, { font, letterSpacing: letter_spacing });
  const metrics = context.measureText(text);
  const width = Math.min(context.canvas.width, Math.max(1, Math.ceil(metrics.width)));
  const lineHeight = Math.ceil(metrics.fontBoundingBoxAscent + metrics.fontBoundingBoxDescent);
  const height = Math.min(context.canvas.height, Math.max(1, lineHeight));
  context.clearRect(0, 0, width, height);
  context.fillText(text, 0, metrics.fontBoundingBoxAscent);
  const { data } = context.getImageData(0, 0, width, height);
  let coverage = '';
  for (let alpha = 3; alpha < data.length; alpha += 4) coverage += String.fromCharCode(data[alpha]);
  return { width, height, coverage: btoa(coverage) };
}

expose({
  /** @param {{ text: string, font: string, letter_spacing: string }[]} requests */
  drawTextSamples(requests) {
    const context = new OffscreenCanvas(400, 120).getContext('2d', { willReadFrequently: true });
    return context ? requests.map((request) => drawTextSample(context, request)) : [];
  },
});
