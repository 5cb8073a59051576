// Tells the recorder what must stay out of the recording. Secrets only ever leave the page here: none is passed in.

/** @param {PageReport} message */
function report(message) {
  window
    .__clonebenchReport?.(native.stringify(message, (_, value) => (typeof value === 'string' ? value.toWellFormed() : value)))
    .catch(() => {});
}

/** Those too that a "show password" button has made plain. @type {Set<HTMLInputElement>} */
const passwordFields = new Set();

/** @param {HTMLInputElement} field */
function hidesItsValue(field) {
  return field.type === 'password' || getComputedStyle(field).getPropertyValue('-webkit-text-security') !== 'none';
}

function reportPasswords() {
  for (const field of inAllRoots('input')) {
    if (field instanceof HTMLInputElement && (hidesItsValue(field) || /-password/.test(field.autocomplete)))
      passwordFields.add(field);
  }
  for (const field of passwordFields) {
    if (!field.isConnected) passwordFields.delete(field);
    else if (field.value)
      report({ kind: hidesItsValue(field) || !isVisible(field) ? 'password' : 'password_shown', text: field.value });
  }
}

if (settings.recording) {
  for (const type of ['input', 'pointerdown', 'focusin']) addEventListener(type, reportPasswords, true);
  addEventListener('click', () => native.setTimeout(reportPasswords), true);
}

expose({
  /** Values that the page keeps out of sight, by name, and what its fields show. */
  privateValues() {
    reportPasswords();
    const stored = ['localStorage', 'sessionStorage'].flatMap((name) => {
      try {
        return Object.entries(Reflect.get(window, name));
      } catch {
        // A sandboxed frame has no storage.
        return [];
      }
    });
    const hidden = inAllRoots('input[type=hidden], meta[name]').map((element) => [
      element.getAttribute('name') ?? element.id,
      element.getAttribute('value') ?? element.getAttribute('content') ?? '',
    ]);
    return {
      named: [...stored, ...hidden].map(([name, value]) => ({ name, value })),
      passwords: [...passwordFields].map(({ value }) => value),
      fields: inAllRoots('input, textarea')
        .filter((field) => isVisible(field) && !(field instanceof HTMLInputElement && hidesItsValue(field)))
        .map((field) => ({ text: String(Reflect.get(field, 'value')), bounds: boxOf(field) })),
    };
  },
});
