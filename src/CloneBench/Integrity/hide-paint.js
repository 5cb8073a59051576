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

  if (hidden === 'nothing') {
    // The colour comes back while transitions are still off, or it would fade in.
    sheet.replaceSync(atOnce);
    document.documentElement?.getBoundingClientRect();
    for (const root of world.roots ?? [])
      root.adoptedStyleSheets = [...root.adoptedStyleSheets].filter((other) => other !== sheet);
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
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
    for (const element of root.querySelectorAll('*')) if (element.shadowRoot) world.roots.push(element.shadowRoot);
  }
}
