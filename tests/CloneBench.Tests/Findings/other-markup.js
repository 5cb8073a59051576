// Rebuilds the page as someone else might have written it: the same look, but other tags, classes, wrappers and style
// sheets. Text is split over spans, and some padding becomes a margin on a wrapper.
async (seed) => {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const keptTags = new Set(['html', 'body', 'table', 'tbody', 'thead', 'tr', 'td', 'th', 'br', 'button']);
  const copiedTags = new Set(['img', 'svg', 'canvas', 'input', 'select', 'textarea', 'progress']);
  const inherited = /^(color$|font-|line-height|letter-spacing|text-(align|transform|indent|shadow|wrap)|white-space|word-|visibility|list-style|border-collapse)/;
  const skipped = /^(--|transition|animation|-webkit-text-(fill|stroke)|text-emphasis|caret|perspective-origin)|(^|-)(block|inline)(-|$)|-(start|end)-(start|end)-/;

  // Two deep, because the child of a flex box is no longer inline.
  const holder = document.body.appendChild(document.createElement('div'));
  const plain = holder.appendChild(document.createElement('div'));
  holder.style.cssText = plain.style.cssText = 'all: initial !important';
  const properties = [...getComputedStyle(plain)].filter((name) => !skipped.test(name));
  const valuesOf = (element) => {
    const map = element.computedStyleMap();
    return Object.fromEntries(properties.map((name) => [name, map.getAll(name).join(', ')]));
  };
  const initial = valuesOf(plain);
  holder.remove();

  const classes = new Map();
  const classFor = (rules) => classes.get(rules) ?? classes.set(rules, `c${classes.size}`).get(rules);
  const declarations = (values, ofParent) => properties
    .filter((name) => values[name] !== (inherited.test(name) ? ofParent : initial)[name])
    .filter((name) => !(name.endsWith('-color') && name !== 'background-color' && values[name] === values.color))
    .map((name) => `${name}: ${values[name]};`)
    .join(' ');
  const pseudoRule = (element, values, pseudo) => {
    const computed = getComputedStyle(element, pseudo);
    if (pseudo === '::placeholder') return element.placeholder ? `&${pseudo} { color: ${computed.color} }` : '';
    if (computed.content === 'none') return '';
    const own = Object.fromEntries(properties.map((name) => [name, computed.getPropertyValue(name)]));
    return `&${pseudo} { ${declarations(own, values)} }`;
  };

  const wrapped = (tag, style, ...children) => {
    const wrapper = Object.assign(document.createElement(tag), { className: classFor(style) });
    wrapper.append(...children);
    return wrapper;
  };
  const rebuildText = ({ data }, ofParent) => {
    if (!data.trim() || ofParent['white-space-collapse'] !== 'collapse' || random() < 0.6) return new Text(data);
    const space = data.trimEnd().lastIndexOf(' ');
    const isSplit = data.slice(0, Math.max(0, space)).trim() && random() < 0.3;
    return isSplit ? wrapped('span', '', data.slice(0, space + 1), wrapped('span', '', data.slice(space + 1))) : wrapped('span', '', data);
  };
  const copyOf = (element) => {
    const copy = element.cloneNode(true);
    copy.removeAttribute('style');
    if (element.localName !== 'svg') copy.removeAttribute('id');
    if (element.localName === 'canvas' && element.width) copy.getContext('2d').drawImage(element, 0, 0);
    if ('value' in element && element.type !== 'file') copy.value = element.value;
    const originals = element.querySelectorAll('*');
    copy.querySelectorAll('*').forEach((inner, index) => {
      const { fill, stroke } = getComputedStyle(originals[index]);
      Object.assign(inner.style, { fill, stroke });
    });
    return copy;
  };

  // What is drawn in an element: a shadow root stands in for its host's children, and a slot for what was put in it.
  const childrenOf = (element) => {
    const slotted = element.assignedNodes?.() ?? [];
    return slotted.length ? slotted : [...(element.shadowRoot ?? element).childNodes];
  };

  const scrolled = [];
  function rebuild(element, ofParent) {
    if (element instanceof Text) return rebuildText(element, ofParent);
    if (!(element instanceof Element) || getComputedStyle(element).display === 'none' || element.localName === 'noscript') return '';
    const values = valuesOf(element);
    const tag = element.localName;
    const copy = copiedTags.has(tag) ? copyOf(element) : document.createElement(keptTags.has(tag) ? tag : values.display.startsWith('inline') ? 'span' : 'div');
    if (element.colSpan > 1) copy.colSpan = element.colSpan;
    if (element.scrollTop || element.scrollLeft) scrolled.push([copy, element.scrollLeft, element.scrollTop]);
    const pseudoRules = ['::before', '::after', '::placeholder'].map((pseudo) => pseudoRule(element, values, pseudo)).join('');
    if (!copiedTags.has(tag)) {
      const children = childrenOf(element).map((child) => rebuild(child, values));
      const inFlow = childrenOf(element).filter((child) => child instanceof Element).every((child) => getComputedStyle(child).position === 'static' && !child.computedStyleMap().get('height').toString().includes('%'));
      const mayWrap = values.display === 'block' && values['overflow-x'] === 'visible' && !pseudoRules && inFlow && tag !== 'html';
      if (mayWrap && random() < 0.4) {
        const movesPadding = values.width === 'auto' && values['padding-left'].endsWith('px') && random() < 0.5;
        copy.append(wrapped('div', `display: block; ${movesPadding ? `margin-left: ${values['padding-left']}` : ''}`, ...children));
        if (movesPadding) values['padding-left'] = '0px';
      } else {
        copy.append(...children);
      }
    }
    copy.setAttribute('class', classFor(`${declarations(values, ofParent)} ${pseudoRules}`));
    return copy;
  }

  const fontFaces = (sheet) => [...sheet.cssRules].flatMap((rule) => {
    if (rule.styleSheet) return fontFaces(rule.styleSheet);
    const absolute = (_, address) => `url("${new URL(address, sheet.href ?? location.href)}")`;
    return rule instanceof CSSFontFaceRule ? [rule.cssText.replace(/url\("([^"]*)"\)/g, absolute)] : [];
  });
  const fonts = [...document.styleSheets].filter((sheet) => !sheet.href || sheet.href.startsWith(location.origin)).flatMap(fontFaces);
  const sprites = [...document.querySelectorAll('svg[id]')].filter((svg) => !svg.checkVisibility());
  const root = rebuild(document.documentElement, initial);
  const reset = ':where([class]:not(svg *)) { all: unset } :where(br) { all: revert }';
  const css = [...fonts, reset, ...[...classes].map(([rules, name]) => `.${name} { ${rules} }`)].join('\n');
  root.prepend(document.createElement('head'));
  root.firstChild.append(Object.assign(document.createElement('style'), { textContent: css }));
  root.append(wrapped('div', '', ...sprites));
  root.lastChild.style.display = 'none';
  document.documentElement.replaceWith(root);
  for (const [element, left, top] of scrolled) element.scrollTo({ left, top, behavior: 'instant' });
  for (const image of document.images) image.loading = 'eager';
  await Promise.all([...document.images].map((image) => image.decode().catch(() => 'A broken image stays broken.')));
  await document.fonts.ready;
}
