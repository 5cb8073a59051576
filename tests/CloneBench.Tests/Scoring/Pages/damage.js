/**
 * Gives the open page these faults and no others. They are the names in damage.css, and "lorem" for other words.
 * @param {{ faults: string, sections: string[] }} request `sections` are selectors for the page's four main parts.
 */
({ faults, sections }) => {
  const words = "lorem ipsum dolor sit amet consectetur adipiscing elit sed do eiusmod tempor ut labore et magna".split(" ");
  /** @param {number} count @param {number} start */
  const lorem = (count, start) => Array.from({ length: count }, (_, i) => words[(start + i * 7 + (i >> 4)) % words.length]).join(" ");

  document.documentElement.dataset.faults = faults;
  document.body.dataset.prose = lorem(1500, 0);
  sections.forEach((selector, i) => {
    const parts = document.querySelectorAll(selector);
    if (parts.length === 0) throw new Error(`Nothing matches ${selector}.`);
    parts.forEach((part) => part.setAttribute("data-section", String(i)));
  });

  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let i = 0; walker.nextNode(); i++) {
    const node = /** @type {Text & { original?: string }} */ (walker.currentNode);
    const text = (node.original ??= node.data);
    if (text.trim()) node.data = faults.split(" ").includes("lorem") ? lorem(text.length, i).slice(0, text.trim().length) : text;
  }
};
