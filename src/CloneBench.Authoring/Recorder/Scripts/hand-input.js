// Turns a person's typing, keys and scrolling into actions.

/** Keys that mean something in a field besides the value they leave. */
const FIELD_KEYS = /^(Shift\+)?(Enter|Escape|Tab|ArrowUp|ArrowDown)$|^(Control|Meta)\+(Shift\+)?([^acvxyz]|Enter)$/i;
const BROWSER_KEYS = /^(F5|F11|F12|Alt\+(ArrowLeft|ArrowRight|Tab)|(Control|Meta)\+(Shift\+)?([lnrtw]|Tab))$/i;
const SCROLL_KEYS = /^( |Home|End|Page.*|Arrow.*)$/;

/** Names this document and its elements in reports. @type {Map<Element, string>} */
const subjects = new Map();

/** @param {Element} element */
function subjectOf(element) {
  if (!subjects.has(element)) subjects.set(element, `${native.wallClock()}.${subjects.size}`);
  return subjects.get(element);
}

/** @param {MouseEvent | KeyboardEvent} event */
function modifiersOf(event) {
  return ['Control', 'Alt', 'Meta', 'Shift'].filter((key) => event.getModifierState(key));
}

/** Closed shadow roots too, so that a password in one is never taken for loose key presses. */
function focusedElement() {
  return (
    allRoots()
      .map((root) => unshadowed(root.activeElement))
      .findLast(Boolean) ?? null
  );
}

/** A code editor's key catcher holds only the last few letters, so there each key is recorded. @param {Element} element */
function holdsItsText(element) {
  return isEditable(element) && !isKeyCatcher(element);
}

/** @param {KeyboardEvent} event */
function reportKey(event) {
  const focused = focusedElement();
  const isTyping = Boolean(focused && holdsItsText(focused));
  const modifiers = modifiersOf(event).filter((key) => key !== 'Shift' || event.key.length > 1 || event.ctrlKey || event.metaKey);
  const key = [...modifiers, event.key === ' ' ? 'Space' : event.key].join('+');
  const changesControl = focused?.matches('select, [type=checkbox], [type=radio], [type=range]') && !/Tab|Escape|Enter/.test(key);
  expectScrolling(!isTyping && SCROLL_KEYS.test(event.key));
  if (event.isComposing || /^(Control|Alt|AltGraph|Meta|Shift|CapsLock|Dead)$/.test(event.key) || BROWSER_KEYS.test(key)) return;
  if (!changesControl && (!isTyping || FIELD_KEYS.test(key))) reportActions([{ do: 'press', key }]);
}

/**
 * A field as it was before the typing, when it still had its placeholder and its size.
 * @type {{ field: Element, target: Target } | undefined}
 */
let typedInto;

/** @param {Event} event */
function reportValue(event) {
  const [first] = event.composedPath();
  const field =
    first instanceof Element && (isEditable(first) || unshadowed(first).matches('select, input')) ? first : focusedElement();
  if (field instanceof HTMLSelectElement) {
    reportActions([{ do: 'select', target: targetOf(field), value: field.selectedOptions[0]?.label ?? '' }], subjectOf(field));
  } else if (field instanceof HTMLElement && holdsItsText(field)) {
    if (typedInto?.field !== field) typedInto = { field, target: targetOf(field) };
    const value = field.isContentEditable ? field.innerText.replace(/\n$/, '') : String(Reflect.get(field, 'value'));
    // The recorder must know a password for one before it hears of the typing.
    reportPasswords();
    reportActions([{ do: 'fill', target: typedInto.target, value }], subjectOf(field));
  }
}

/** @param {MouseEvent} event A label, the space bar and the arrow keys all cause one. */
function reportTick(event) {
  const [box] = event.composedPath();
  if (box instanceof HTMLInputElement && /checkbox|radio/.test(box.type))
    reportActions([{ do: box.checked ? 'check' : 'uncheck', target: targetOf(box) }]);
}

/** Until when a scroll is the person's doing, and not the page's. */
let scrollingUntil = 0;

/** @param {boolean} expected */
function expectScrolling(expected) {
  scrollingUntil = expected ? native.now() + 2000 : 0;
}

/** @param {Event} event */
function reportScroll(event) {
  const pane = event.target instanceof Element ? unshadowed(event.target) : document.scrollingElement;
  if (!pane || native.now() > scrollingUntil || pane.matches('input, textarea')) return;
  expectScrolling(true);
  const isWindow = pane === document.scrollingElement;
  // A frame's window is named by something in it.
  const inside =
    isWindow && window !== top ? drawnElements().find((element) => ownTextOf(element) && isOnScreen(element)) : undefined;
  const target = isWindow ? inside && targetOf(inside) : { selector: selectorWriter()(pane), bounds: boxOf(pane) };
  const position = { x: Math.round(pane.scrollLeft) || undefined, y: Math.round(pane.scrollTop) };
  // A feed that has grown starts a new action, because a replay too has to reach its end before there is more.
  reportActions([{ do: 'scroll', target, ...position }], `${subjectOf(pane)} ${pane.scrollHeight}`);
}

function watchInput() {
  onUser('keydown', reportKey);
  onUser('focusin', () => (typedInto = undefined));
  onUser('input', reportValue);
  onUser('click', reportTick);
  onUser('wheel', () => expectScrolling(true));
  onUser('touchmove', () => expectScrolling(true));
  onUser('scroll', reportScroll);
}
