// Code and rich-text editors. They come in three kinds:
// - an element that is contenteditable, as in Quill, ProseMirror and CodeMirror 6;
// - a frame whose body is, as in TinyMCE;
// - a drawing of the text, with an unseen "key catcher" that has the focus, as in Monaco, Ace and CodeMirror 5.

/** @param {Element} element */
function isKeyCatcher(element) {
  if (element instanceof HTMLElement && Reflect.get(element, 'editContext')) return true;
  if (!(element instanceof HTMLTextAreaElement) || !element.checkVisibility({ visibilityProperty: true })) return false;
  if (element.ariaHidden === 'true') return false;
  const parent = element.parentElement;
  const isClipped = parent && getComputedStyle(parent).overflow === 'hidden' && isTooSmallToTypeIn(parent);
  return getComputedStyle(element).position === 'absolute' && Boolean(isClipped || isOutOfSight(element));
}

/** @param {Element} element */
function isTooSmallToTypeIn(element) {
  const { width, height } = boxOf(element);
  return width < 20 || height < 8;
}

/** @param {Element} element */
function isOutOfSight(element) {
  return isTooSmallToTypeIn(element) || Number(getComputedStyle(element).zIndex) < 0;
}

/** What a user sees of the editor that a key catcher works for. @param {Element} catcher */
function editorAround(catcher) {
  const isItsOwnEditor = !(catcher instanceof HTMLTextAreaElement) && !isOutOfSight(catcher);
  return isItsOwnEditor ? catcher : closestDrawn(drawnParent(catcher), (ancestor) => !isTooSmallToTypeIn(ancestor));
}

/** The body of a frame that is an editor. @param {Element} element */
function editableBodyOf(element) {
  const body = element instanceof HTMLIFrameElement ? element.contentDocument?.body : undefined;
  return body?.isContentEditable ? body : undefined;
}

/** Whether it is where an editor of any kind takes the keys. @param {Element} element */
function isEditorField(element) {
  const isEditingHost =
    element instanceof HTMLElement && element.isContentEditable && !unshadowed(element.parentElement)?.isContentEditable;
  return isEditingHost || isKeyCatcher(element) || Boolean(editableBodyOf(element));
}

/**
 * The field of the editor that an element stands for: the element wraps the editor, or is text that the editor draws,
 * or is the hidden textarea that the editor has replaced.
 * @param {Element} element
 */
function editorFieldFor(element) {
  const fieldsIn = (/** @type {Element | null} */ root) =>
    drawnElements(root).filter((inner) => isEditorField(inner) && surfaceOf(inner));
  if (element instanceof HTMLTextAreaElement && !surfaceOf(element)) return fieldsIn(element.nextElementSibling).at(0);
  const inside = fieldsIn(element);
  if (inside.length) return inside.length === 1 ? inside[0] : undefined;
  return drawnElements()
    .filter(isKeyCatcher)
    .find((catcher) => {
      const editor = editorAround(catcher);
      return editor !== document.body && closestDrawn(element, (ancestor) => ancestor === editor);
    });
}

expose({
  /**
   * Pastes into a found editor, and says whether the editor took it. Typed text would have its brackets closed and its lines
   * indented a second time.
   * @param {{ index: number, value: string }} request
   */
  paste({ index, value }) {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', value);
    const field = editableBodyOf(foundElements[index]) ?? foundElements[index];
    return !field.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true, composed: true }));
  },
});
