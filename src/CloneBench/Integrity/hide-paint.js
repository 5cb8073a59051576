/**
 * Makes part of what a page draws transparent, or shows it again. It runs in a world of its own, and changes neither the DOM
 * nor the layout. DevTools takes this file as one function, so nothing may follow it.
 * @param {'nothing' | 'text' | 'text_and_boxes'} hidden
 */
function hidePaint(hidden) {
  const world = /** @type {{ sheet?: CSSStyleSheet, roots?: (Document | ShadowRoot)[] }} */ (/** @type {unknown} */ (globalThis));
  const sheet = (world.sheet ??= new CSSStyleSheet());
  const everything = '*, ::before, ::after, ::placeholder, ::backdrop';
  const atOnce = `${everything} { transition-duration: 0s !important; transition-delay: 0s !important }`;

  // A page can hide a member of its document or of a form, as with <img name="querySelectorAll">, but not of their prototypes.
  /** @type {(node: Node, name: string) => any} */
  const member = (node, name) => Reflect.get(Object.getPrototypeOf(node), name, node);
  /** @type {(root: Document | ShadowRoot, ours: CSSStyleSheet[]) => void} */
  const adopt = (root, ours) => {
    const theirs = [...member(root, 'adoptedStyleSheets')].filter((other) => other !== sheet);
    Reflect.set(Object.getPrototypeOf(root), 'adoptedStyleSheets', [...theirs, ...ours], root);
  };

  if (hidden === 'nothing') {
    // The colour comes back while transitions are still off, or it would fade in.
    sheet.replaceSync(atOnce);
    member(document, 'documentElement')?.getBoundingClientRect();
    for (const root of world.roots ?? []) adopt(root, []);
    return;
  }

  // The fill colour is inherited, so it reaches closed shadow roots too. Unlike `color`, it leaves borders and icons alone.
  const noText = `${everything} { -webkit-text-fill-color: transparent !important } text, tspan { fill-opacity: 0 !important }`;
  // A picture that is blended with a box or with one huge letter would vanish with it.
  const noBoxes = `${everything} {
    background-color: transparent !important; border-color: transparent !important;
    outline-color: transparent !important; box-shadow: none !important; mix-blend-mode: normal !important;
  }`;
  // An important rule in a layer beats the page's own important rules, such as those of utility classes.
  sheet.replaceSync(`@layer { ${atOnce} ${noText} ${hidden === 'text_and_boxes' ? noBoxes : ''} }`);
  world.roots = [document];
  for (const root of world.roots) {
    adopt(root, [sheet]);
    for (const element of member(root, 'querySelectorAll').call(root, '*')) {
      const shadowRoot = member(element, 'shadowRoot');
      if (shadowRoot) world.roots.push(shadowRoot);
    }
  }
}
