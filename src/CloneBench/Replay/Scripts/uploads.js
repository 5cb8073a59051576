// Gives files to a file field, or drops them on an element. FileUploader.cs sends them.

/** @typedef {{ name: string, type: string, base64: string }} SentFile */

/** @param {Element} element */
function isFileField(element) {
  return element instanceof HTMLInputElement && element.type === 'file';
}

/** @param {SentFile[]} files */
function transferOf(files) {
  const transfer = new DataTransfer();
  for (const { name, type, base64 } of files) {
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    // The page's own time, so that a date beside the file is the same in every replay.
    transfer.items.add(new File([bytes], name, { type, lastModified: settings.epoch }));
  }
  return transfer;
}

expose({
  /** Lets C# refer to an element that it has a handle of. @param {Element} element */
  rememberElement: (element) => foundElements.push(element) - 1,

  /**
   * @param {{ index: number, files: SentFile[] }} request
   * @returns {'done' | 'no_field' | 'takes_one'}
   */
  chooseFiles({ index, files }) {
    const field = foundElements[index];
    if (!(field instanceof HTMLInputElement && isFileField(field))) return 'no_field';
    if (files.length > 1 && !field.multiple) return 'takes_one';
    field.files = transferOf(files).files;
    announceChange(field);
    return 'done';
  },

  /** Says whether the element took the files. @param {{ index: number, files: SentFile[] }} request */
  dropFiles({ index, files }) {
    const { x, y, width, height } = boxOf(foundElements[index]);
    const details = { dataTransfer: transferOf(files), clientX: x + width / 2, clientY: y + height / 2 };
    const isTaken = (/** @type {string} */ type) =>
      !foundElements[index].dispatchEvent(new DragEvent(type, { ...details, bubbles: true, cancelable: true, composed: true }));
    isTaken('dragenter');
    const accepts = isTaken('dragover');
    isTaken(accepts ? 'drop' : 'dragleave');
    return accepts;
  },
});
