// Turns a person's choosing or dropping of files into an upload action.

/** The limit of UploadFile.cs. */
const MAX_UPLOAD_BYTES = 10 << 20;

/** @param {File} file @returns {Promise<string>} */
function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^.*base64,|^data:$/, ''));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

/** @param {File[]} files @param {Target} [target] Without one, the recorder takes the click that opened the chooser. */
async function reportUpload(files, target) {
  if (!files.length) return;
  try {
    if (files.some(({ size }) => size > MAX_UPLOAD_BYTES)) throw new Error('A file is over 10 MB.');
    const uploads = await Promise.all(files.map(async (file) => ({ name: file.name, bytes: await base64Of(file) })));
    report({ kind: 'actions', actions: [{ do: 'upload', target }], uploads });
  } catch (error) {
    report({ kind: 'note', text: `The upload is not recorded. ${error instanceof Error ? error.message : error}` });
  }
}

/** The file field whose chooser a script opened, as it does for a button of the page's own. @type {EventTarget | undefined} */
let fieldOpenedByScript;

/** @param {Event} event */
function reportChosenFiles(event) {
  const [field] = event.composedPath();
  if (!(field instanceof HTMLInputElement && field.files)) return;
  reportUpload([...field.files], field === fieldOpenedByScript ? undefined : targetOf(field));
  fieldOpenedByScript = undefined;
}

/** @param {DragEvent} event */
function reportDroppedFiles(event) {
  const zone = elementAt({ x: event.clientX, y: event.clientY });
  // A file field tells of a drop itself, and a drag that began in the page is no upload.
  if (zone && !isFileField(zone) && !hand.press) reportUpload([...(event.dataTransfer?.files ?? [])], targetOf(zone));
}

/** @param {() => unknown} original @param {unknown} field */
function openChooser(original, field) {
  if (field instanceof HTMLInputElement && isFileField(field)) {
    fieldOpenedByScript = field;
    // The events of a field that is not in the document never reach the window.
    if (!field.isConnected) field.addEventListener('input', reportChosenFiles, { once: true });
  }
  return original();
}

function watchFiles() {
  onUser('input', reportChosenFiles);
  onUser('drop', reportDroppedFiles);
  intercept(HTMLElement.prototype, 'click', openChooser);
  intercept(HTMLInputElement.prototype, 'showPicker', openChooser);
}
