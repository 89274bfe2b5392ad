/**
 * A file under its path within whatever was dropped.
 * @typedef {{name: string, file: File}} Dropped
 */

/**
 * Hands over files that are dropped anywhere on the page, or picked.
 * @param {(files: Dropped[]) => void} drop
 * @param {(message: string) => void} onFault
 */
export function acceptFiles(drop, onFault) {
  const carriesFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) document.body.classList.remove("dragging");
  });
  addEventListener("drop", (event) => {
    document.body.classList.remove("dragging");
    if (!event.dataTransfer || !carriesFiles(event)) return;
    event.preventDefault();
    // The items are gone once this handler returns, so every one is asked for now.
    const found = [...event.dataTransfer.items].map((item) => {
      const entry = item.webkitGetAsEntry();
      const file = item.getAsFile();
      return entry?.isDirectory ? walk(entry) : Promise.resolve(file ? [{ name: file.name, file }] : []);
    });
    Promise.all(found).then(
      (lists) => (lists.flat().length > 0 ? drop(lists.flat()) : onFault("That folder holds no files. Drop one with recordings in it.")),
      () => onFault("The browser could not read that folder. Use “Choose a folder”, or drop its files."),
    );
  });
  document.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || !target.files?.length) return;
    drop([...target.files].map((file) => ({ name: file.webkitRelativePath || file.name, file })));
    target.value = "";
  });
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Dropped[]>}
 */
async function walk(entry) {
  if (entry.isFile) {
    /** @type {File} */
    const file = await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject));
    return [{ name: entry.fullPath.slice(1), file }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  /** @type {Dropped[]} */
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return found;
    for (const child of batch.filter(({ name }) => !name.startsWith("."))) found.push(...(await walk(child)));
  }
}
