// Finds a page's forms, with or without a <form> element, and a sensible value for each field.

/** The first real choice of a list other than the present one. @param {HTMLSelectElement} select */
function otherOptionOf(select) {
  return [...select.options].find((option) => !option.selected && !option.disabled && option.value && option.label)?.label;
}

/**
 * A value that the field's own rules accept, going by its type and what it is called.
 * @param {Element} field
 * @param {string} called
 */
function sampleValueFor(field, called) {
  /** @type {[RegExp, string][]} */
  const byName = [
    [/e-?mail/, 'sam@example.com'],
    [/password/, 'Sample-pass-42'],
    [/\b(tel|phone|mobile)/, '2025550142'],
    [/\b(url|website)/, 'https://example.com/'],
    [/\b(zip|postal|postcode)/, '12345'],
    [/\b(number|numeric|decimal|quantity|qty|amount)\b/, '2'],
  ];
  const input = field instanceof HTMLInputElement ? field : undefined;
  const words = 'Sample text'.padEnd(Math.max(0, Reflect.get(field, 'minLength') ?? 0), ' and more');
  const limit = Number(field.getAttribute('maxlength') ?? Infinity);
  const candidates = [
    ...(input?.type === 'password' ? [] : [input?.type === 'number' ? '2' : (input?.value ?? '')]),
    ...byName.filter(([pattern]) => pattern.test(called)).map(([, value]) => value),
    words.slice(0, limit),
    'Sample',
    '2026-02-16',
    '2026-02-16T10:30',
    '10:30',
    '2026-02',
    '2026-W08',
    '12345',
    input?.value,
    input?.min,
    input?.max,
  ];
  const trial = /** @type {HTMLInputElement | undefined} */ (input?.cloneNode());
  return (
    candidates.find((value) => {
      if (!value || value.length > limit || !trial) return value && value.length <= limit;
      trial.value = value;
      return trial.value === value && trial.validity.valid;
    }) ?? words
  );
}

/**
 * `parts` are the elements that are only tried as part of the form.
 * @param {Element[]} usable The page's controls that a user can reach.
 * @param {PageReader} reader
 */
function surveyForms(usable, reader) {
  const isTyped = (/** @type {Element} */ element) =>
    isEditable(element) && !element.matches('[readonly], [type=range], [type=color]');
  const buttons = usable.filter(
    (element) => roleOf(element) === 'button' && !element.matches('summary, [type=reset], [type=file]'),
  );

  /** @param {Element} field */
  const holderOf = (field) => {
    const form = unshadowed(field.closest('form'));
    let holder = drawnParent(field);
    for (
      let level = 0;
      holder && level < 3 && !holder.matches('body, main, header, nav');
      level++, holder = drawnParent(holder)
    ) {
      if (holder.querySelector('button, [type=submit], [role=button]')) return form ?? holder;
    }
    return form ?? field;
  };

  /** @param {Element} element */
  const describeField = (element) => {
    const target = surveyedTarget(element, reader);
    if (element instanceof HTMLSelectElement) return { target, kind: 'choice', value: otherOptionOf(element) ?? '' };
    if (!isTyped(element)) return { target, kind: 'tick', value: '' };
    const attributes = ['type', 'name', 'id', 'autocomplete', 'inputmode'].map((name) => element.getAttribute(name) ?? '');
    const called = [reader.nameOf(element), ...attributes].join(' ').toLowerCase();
    const value = sampleValueFor(element, called);
    const isText = !(element instanceof HTMLInputElement) || ['text', 'search'].includes(element.type);
    const maySink =
      Number(element.getAttribute('min')) < 0 ||
      /temperature|offset|latitude|longitude|\b(lat|lng|lon|x|y)\b|balance|adjust|delta/.test(called);
    const isCount = element.matches('[type=number]') || value === '2';
    const kind = isCount
      ? maySink
        ? 'other'
        : 'count'
      : isText && (value.startsWith('Sample') || value === Reflect.get(element, 'value'))
        ? 'text'
        : 'other';
    return { target, kind, value, is_filled: Boolean(Reflect.get(element, 'value') ?? reader.textOf(element)) };
  };

  return [...Map.groupBy(usable.filter(isTyped), holderOf)].map(([holder, typed]) => {
    const inside = usable.filter((element) => holder.contains(element));
    const unanswered = inside.filter(
      (element) =>
        (element instanceof HTMLSelectElement && !element.value && otherOptionOf(element)) ||
        element.matches('input[required]:is([type=checkbox], [type=radio]):invalid'),
    );
    const fields = inside.filter((element) => typed.includes(element) || unanswered.includes(element));
    const follows = (/** @type {Element} */ element) =>
      typed[typed.length - 1].compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING;
    // A button that stays disabled until the form is filled in is not among the usable ones.
    const submit =
      [...holder.querySelectorAll('button:not([type=button], [type=reset]), input[type=submit]')].find(
        (button) => isVisible(button) && follows(button),
      ) ?? buttons.find((button) => holder.contains(button) && follows(button));
    const names = [...fields, ...(submit ? [submit] : [])].map((element) => reader.nameOf(element));
    return {
      parts: [...fields, submit],
      form: {
        identity: withoutNumbers(names.join('|')),
        surroundings: surroundingsOf(holder, reader),
        intent: [
          submit && intentOf(submit, reader),
          holder.getAttribute('action'),
          holder.closest('dialog, [role$=dialog]') && surroundingsOf(holder, reader),
        ].join(' | '),
        is_search:
          Boolean(holder.closest('search, [role=search]')) ||
          typed.some((field) => field.matches('[type=search], [name=q]')) ||
          /search|filter|find/i.test(names.join(' ')),
        fields: fields.map(describeField),
        submit: submit && surveyedTarget(submit, reader),
      },
    };
  });
}
