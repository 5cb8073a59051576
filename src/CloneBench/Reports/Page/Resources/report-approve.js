// Offers the command that makes the clone's screenshot the new reference.

/** The report's folder as a shell reads it. A page that is served over HTTP knows only the folder's name. */
function reportFolderForShell() {
  const path = decodeURIComponent(new URL('.', location.href).pathname).replace(/\/$/, '');
  if (location.protocol === 'file:' && /^\/[a-z]:\//i.test(path)) return `"${path.slice(1)}"`;
  const folder = location.protocol === 'file:' ? path : `reports/${report.folder_name}`;
  return /^[\w./-]+$/.test(folder) ? folder : `'${folder.replaceAll("'", "'\\''")}'`;
}

/** @param {string} label @param {string} command */
function copyButton(label, command) {
  const copy = async () => {
    await copyText(command);
    button.textContent = 'Copied';
    setTimeout(() => (button.textContent = label), 1500);
  };
  const button = h('button', { class: 'button', click: copy }, label);
  return button;
}

/** @param {AssertStep} step */
function showApproval({ assertion }) {
  const differs = !assertion.passed || assertion.score < 1;
  byId('approve').hidden = !(report.can_be_approved && assertion.subject_path && differs);
  const allFailed = `clonebench approve ${reportFolderForShell()}`;
  const onlyThis = `${allFailed} --assertion ${assertion.screenshot_index}`;
  fill(
    'approve',
    h('span', { class: 'quiet' }, 'Is the change meant?'),
    h('code', { class: 'grow' }, onlyThis),
    copyButton('Copy', onlyThis),
    failedSteps.length > 1 && copyButton(`Copy for all ${failedSteps.length} failures`, allFailed),
  );
}
