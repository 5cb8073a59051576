// Describes a clone for findings: the snapshot, and with each element what a CSS rule can take hold of.

const STATE_ATTRIBUTES = ['aria-current', 'aria-selected', 'aria-pressed', 'aria-expanded', 'aria-checked', 'data-state'];

/** @type {WeakMap<CSSStyleSheet, { length: number, rules: { selector: string, families: string[] }[] }>} */
const importantRulesBySheet = new WeakMap();

/** @param {CSSRuleList} rules @returns {{ selector: string, families: string[] }[]} */
function importantRulesIn(rules) {
  return [...rules].flatMap((rule) => {
    if (!(rule instanceof CSSStyleRule)) return rule instanceof CSSGroupingRule ? importantRulesIn(rule.cssRules) : [];
    // A later rule beats a lone class without help.
    if (/^\.[\w-]+$/.test(rule.selectorText)) return [];
    const families = [...rule.style].filter((name) => rule.style.getPropertyPriority(name)).map((name) => name.split('-')[0]);
    return families.length ? [{ selector: rule.selectorText, families }] : [];
  });
}

/** For each element, the families of properties that !important rules set, and how many ids a selector needs to beat those. */
function contestedProperties() {
  /** @type {Map<Element, Record<string, number>>} */
  const contested = new Map();
  for (const sheet of [...document.styleSheets, ...document.adoptedStyleSheets]) {
    try {
      let known = importantRulesBySheet.get(sheet);
      if (known?.length !== sheet.cssRules.length)
        known = { length: sheet.cssRules.length, rules: importantRulesIn(sheet.cssRules) };
      importantRulesBySheet.set(sheet, known);
      for (const { selector, families } of known.rules) {
        const ids = Math.max(...selector.split(',').map((part) => part.split('#').length));
        for (const element of document.querySelectorAll(selector)) {
          const needs = contested.get(element) ?? {};
          for (const family of families) needs[family] = Math.max(needs[family] ?? 0, ids);
          contested.set(element, needs);
        }
      }
    } catch {
      // A sheet from another origin cannot be read.
    }
  }
  return contested;
}

/** @param {Element} element */
function statesOf(element) {
  const given = STATE_ATTRIBUTES.filter((name) => /^[a-z]+$/.test(element.getAttribute(name) ?? ''));
  return [
    ...[':hover', ':focus-within', ':checked', ':disabled'].filter((state) => element.matches(state)),
    ...given.map((name) => `[${name}=${element.getAttribute(name)}]`),
  ];
}

expose({
  /** @param {{ screen: Box, surroundings: Box }} request */
  describeClone({ screen, surroundings }) {
    const chosen = chooseElements(screen, (bounds) => boxesMeet(bounds, surroundings));
    const contested = contestedProperties();
    fixTrial.elements = chosen.map(({ element }) => element);
    return describeChosen(chosen).map((described, index) => {
      const { element, isBackdrop } = chosen[index];
      if (isBackdrop) return described;
      const handles = {
        classes: [...element.classList].slice(0, 30).map((name) => `.${CSS.escape(name)}`),
        states: statesOf(element),
        contested: contested.get(element),
        inside: window !== window.top ? 'a frame' : element.getRootNode() instanceof ShadowRoot ? 'a shadow root' : undefined,
      };
      const hasSample = window === window.top && described.text_bounds && boxesMeet(described.text_bounds, screen);
      return { ...described, handles, sample: hasSample ? textSampleOf(element) : undefined };
    });
  },
});
