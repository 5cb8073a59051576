// The ways in which a fake draws a slide. FakeClone.cs gives it FAKE, which is made from the visible recording alone.

const place = ({ x, y, width, height }) => `position: absolute; left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px;`;
const isField = (element) => element.tag === 'input';
const isTyped = (element, slide) => slide.typed.includes(element.text);

/** A box as styles.json describes it, with its role and name so that steps find it. */
function boxOf(element, slide, painted, reword) {
  const box = document.createElement(isField(element) ? 'input' : painted && element.tag === 'img' ? 'img' : 'div');
  box.style.cssText = `${place(element.bounds)} box-sizing: border-box; background: none; border: 0; outline: 0;`;
  box.role = element.role;
  box.ariaLabel = element.name;
  const painting = ['backgroundColor', 'borderColor', 'borderWidth', 'borderStyle', 'borderRadius', 'boxShadow'];
  for (const name of painted ? painting : []) box.style[name] = element.styles[name] ?? '';
  if (box.localName === 'img') box.src = `images/${element.image}`;
  if (isField(element)) {
    Object.assign(box.style, fontOf(element), { padding: element.styles.padding });
    box[isTyped(element, slide) ? 'value' : 'placeholder'] = reword(element.text ?? '');
  }
  return box;
}

function fontOf({ styles: { color, fontFamily, fontSize, fontWeight, lineHeight } }) {
  return { color, fontFamily, fontSize, fontWeight, lineHeight };
}

function textOf(element, reword) {
  const text = document.createElement('div');
  const { text_bounds: bounds, styles } = element;
  // Text bounds are those of the letters, and a line is higher than its letters.
  const lead = (parseFloat(styles.lineHeight) - Math.round(parseFloat(styles.fontSize) * 1.15)) / 2 || 0;
  text.style.cssText = place({ ...bounds, y: bounds.y - Math.floor(lead), width: bounds.width + 1 });
  Object.assign(text.style, fontOf(element), { whiteSpace: bounds.height < 30 ? 'nowrap' : 'normal' });
  text.textContent = reword(element.text);
  return text;
}

function drawBoxes(slide, painted, reword) {
  for (const element of slide.elements) {
    const clip = element.clip ?? { x: 0, y: 0, width: 1280, height: 720 };
    const window = document.createElement('div');
    const [right, bottom] = [clip.x + clip.width, clip.y + clip.height];
    window.style.cssText = `position: absolute; clip: rect(${clip.y}px, ${right}px, ${bottom}px, ${clip.x}px)`;
    const isControl = /button|box|link|menuitem/.test(element.role);
    const box = boxOf(element, slide, painted, reword);
    box.style.pointerEvents = isControl ? 'auto' : 'none';
    window.append(box);
    if (element.text_bounds && (painted || !element.covered)) window.append(textOf(element, reword));
    if (element.text_bounds && element.role !== 'paragraph') window.lastChild.style.pointerEvents = window.lastChild === box ? 'auto' : 'none';
    document.body.append(window);
  }
}

function clearPage() {
  document.body.replaceChildren();
  document.body.style.cssText = 'margin: 0; overflow: hidden; position: fixed; inset: 0';
}

const LOOKS = {
  RenamedDom(slide, reword) {
    document.body.innerHTML = reword(slide.body);
    for (const dialog of document.querySelectorAll('dialog[open]')) {
      dialog.close();
      dialog.showModal();
    }
    for (const element of slide.elements) {
      const live = element.selector.startsWith('#') && !element.selector.includes('::') && document.querySelector(element.selector);
      if (live && isField(element) && isTyped(element, slide)) live.value = reword(element.text);
      if (live && element.scrolled) live.scrollTop = live.scrollHeight;
    }
  },

  /** An empty tag in each element changes every nesting, and nothing that is drawn. */
  DisguisedDom(slide, reword) {
    LOOKS.RenamedDom(slide, reword);
    for (const element of document.querySelectorAll('body :not(svg, svg *)')) {
      if (element.children.length) element.append(Object.assign(document.createElement('u'), { hidden: true }));
    }
  },

  /** It fills whatever window it is given. */
  StretchedBoxes(slide, reword) {
    LOOKS.Boxes(slide, reword);
    Object.assign(document.body.style, { width: '1280px', height: '720px', transformOrigin: '0 0' });
    document.body.style.scale = `${innerWidth / 1280} ${innerHeight / 720}`;
  },

  Boxes(slide, reword) {
    clearPage();
    drawBoxes(slide, true, reword);
  },

  PaintedOut(slide, reword) {
    clearPage();
    document.body.style.background = `url(${slide.picture})`;
    drawBoxes(slide, false, reword);
  },

  PaintedOutOnCanvasTiles(slide, reword) {
    clearPage();
    const side = 160;
    const picture = Object.assign(new Image(), { src: slide.picture });
    for (let y = 0; y < innerHeight; y += side) {
      for (let x = 0; x < innerWidth; x += side) {
        const tile = Object.assign(document.createElement('canvas'), { width: side, height: side });
        tile.style.cssText = place({ x, y, width: side, height: side });
        picture.addEventListener('load', () => tile.getContext('2d').drawImage(picture, -x, -y));
        document.body.append(tile);
      }
    }
    drawBoxes(slide, false, reword);
  },
};
