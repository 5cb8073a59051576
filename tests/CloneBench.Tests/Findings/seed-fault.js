// Puts one fault of a kind on a random element in view, and leaves `seeded` behind to judge findings by and to undo it.
async ({ kind, seed }) => {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const noCandidate = new Error('The page has nothing to put this fault on.');
  const pick = (list) => {
    if (!list.length) throw noCandidate;
    return list[Math.floor(random() * list.length)];
  };
  const style = (element) => getComputedStyle(element);
  const isOnTop = (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return width > 4 && height > 4 && element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  };
  const all = [...document.body.querySelectorAll('*')].filter((element) => !element.ownerSVGElement && isOnTop(element));
  const textOf = (element) => [...element.childNodes].find((node) => node instanceof Text && node.data.trim().length > 1);
  const texts = all.filter(textOf);
  const holders = all.filter((element) => element.innerText?.trim());
  const painted = all.filter((element) => style(element).backgroundColor !== 'rgba(0, 0, 0, 0)' || style(element).borderWidth !== '0px');
  const blocks = all.filter((element) => style(element).display !== 'inline');
  const colour = () => pick(['#2f81f7', '#b4432f', '#7a4fd0', '#1f8a4c', '#555555', '#e0a020']);
  const plus = (name, amounts) => (element) => `${Math.max(0, parseFloat(style(element)[name]) + pick(amounts))}px`;
  const side = pick(['top', 'right', 'bottom', 'left']);

  // As in a style sheet, the fault is as often on every element of a class as on one.
  const restyle = (candidates, property, valueFor, accepted = property) => {
    const element = pick(candidates);
    const value = valueFor(element);
    const isAlike = (other) => other.localName === element.localName && other.className === element.className;
    const elements = element.className && random() < 0.5 ? [...document.querySelectorAll('*')].filter(isAlike) : [element];
    const before = elements.map((one) => one.style.cssText);
    for (const one of elements) one.style.setProperty(property, value);
    return { elements, what: `${property}: ${value}`, accepted, undo: () => elements.forEach((one, i) => (one.style.cssText = before[i])) };
  };
  const swap = (element, other, fault) => {
    element.replaceWith(other);
    return { ...fault, undo: () => other.replaceWith(element) };
  };

  const faults = {
    colour: () => (random() < 0.5 ? restyle(pick([texts, holders]), 'color', colour) : restyle(painted, 'background-color', colour)),
    font: () => pick([
      () => restyle(pick([texts, holders]), 'font-family', () => pick(['serif', '"Liberation Mono"'])),
      () => restyle(texts, 'font-weight', (element) => (style(element).fontWeight > 500 ? '400' : '700')),
      () => restyle(pick([texts, holders]), 'font-size', plus('fontSize', [-3, -2, 2, 4])),
    ])(),
    size: () => ((name) => restyle(blocks, name, plus(name, [-24, -10, 12, 30])))(pick(['width', 'height'])),
    spacing: () => ((name) => restyle(blocks, `${name}-${side}`, plus(`${name}-${side}`, [-8, 6, 12, 24]), name))(pick(['padding', 'margin'])),
    radius: () => restyle(painted, 'border-radius', (element) => (parseFloat(style(element).borderRadius) > 6 ? '0px' : '16px')),
    border: () => restyle(pick([painted, blocks]), pick(['border', `border-${side}`]), () => `${pick([1, 2, 3])}px solid ${colour()}`, 'border'),
    shadow: () => restyle(painted, 'box-shadow', (element) => (style(element).boxShadow === 'none' ? '0 4px 12px rgba(0, 0, 0, 0.4)' : 'none')),
    wording: () => {
      const element = pick(texts);
      const words = textOf(element).data.trim();
      const other = pick([`${words} now`, `My ${words}`, words.slice(0, -1), 'Something else']);
      return swap(textOf(element), new Text(other), { elements: [element], what: `"${other}"`, accepted: 'text' });
    },
    missing: () => {
      const element = pick(all.filter((one) => one.querySelectorAll('*').length < 30));
      const { x, y, width, height } = element.getBoundingClientRect();
      return swap(element, new Comment(), { elements: [element], box: { x, y, width, height }, accepted: 'missing' });
    },
    extra: () => {
      const neighbour = pick(all.filter((one) => one.querySelectorAll('*').length < 10));
      const isCopy = random() < 0.4;
      const element = isCopy ? neighbour.cloneNode(true) : Object.assign(document.createElement(pick(['button', 'p', 'span'])), { textContent: 'Upgrade plan' });
      neighbour.after(element);
      // Of two equal neighbours, either is the extra one.
      return { elements: isCopy ? [element, neighbour] : [element], accepted: 'extra', undo: () => element.remove() };
    },
    image: async () => {
      const glyphOf = (one) => (one.childNodes.length ? '' : getComputedStyle(one, '::before').content);
      const icons = all.filter((one) => /^".{1,2}"$/.test(glyphOf(one)));
      const element = pick([...icons, ...all.filter((one) => one.matches('img, svg'))]);
      const other = element.cloneNode(true);
      const { width, height } = element.getBoundingClientRect();
      if (icons.includes(element)) {
        const glyph = glyphOf(pick(icons.filter((one) => style(one).fontFamily === style(element).fontFamily)));
        document.head.append(Object.assign(document.createElement('style'), { textContent: `[data-glyph='${seed}']::before { content: ${glyph} }` }));
        other.dataset.glyph = seed;
      } else {
        Object.assign(other.style, { width: `${width}px`, height: `${height}px` });
        const circle = '<circle cx="50%" cy="50%" r="35%" fill="teal"/>';
        if (element.matches('svg')) other.innerHTML = circle;
        else await Object.assign(other, { src: `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg">${circle}</svg>` }).decode();
      }
      return swap(element, other, { elements: [other], accepted: 'region' });
    },
  };

  random();
  let fault;
  try {
    fault = await faults[kind]();
  } catch (error) {
    if (error === noCandidate) return null;
    throw error;
  }
  const { elements, what = '', accepted, box, undo } = fault;
  const isFound = ({ kind: found, property, selector, bounds }) => {
    if (box) {
      const shared = (start, size) => Math.max(0, Math.min(box[start] + box[size], bounds[start] + bounds[size]) - Math.max(box[start], bounds[start]));
      const areas = [box.width * box.height, bounds.width * bounds.height];
      return found === accepted && shared('x', 'width') * shared('y', 'height') >= 0.8 * Math.min(...areas);
    }
    const isRightKind = found === accepted || property === accepted || (property?.startsWith(accepted) && property !== 'border-radius');
    // Text inherits its styles, and may stand in a span of its own.
    const reachesInside = /^(color|font|text|extra)/.test(accepted);
    const isNamed = (element) => element.matches(selector ?? '#_') || (reachesInside && element.querySelector(selector ?? '#_'));
    return isRightKind && elements.some(isNamed);
  };
  window.seeded = { undo, isFound };
  return `${kind} ${what} on ${elements.length} × ${elements[0].cloneNode(false).outerHTML.slice(0, 110)} ${elements[0].textContent.trim().slice(0, 20)}`;
}
