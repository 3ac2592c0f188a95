import { isClutter } from '../../shared/input/formats/clutter.js';
import { useEffect, useState } from 'preact/hooks';
import { PASTED } from './job.js';

/** Stops the walk through a folder that was dropped by mistake. It is more plates than a page can hold. */
const MOST_FILES = 5_000;

export const pastedFile = (text: string) => new File([text], PASTED);

/** Opens the system's file chooser. It gives no file if the user cancels. */
export const chooseFile = () =>
  new Promise<File[]>((resolve) => {
    const input = Object.assign(document.createElement('input'), { type: 'file' });
    input.onchange = input.oncancel = () => resolve([...(input.files ?? [])]);
    input.click();
  });

/** Files in different folders may have one name, so each is called by its path. */
const inFolder = (folder: string, file: File) => new File([file], folder + file.name);

async function* filesIn(entry: FileSystemEntry, folder = ''): AsyncGenerator<File> {
  if (isClutter(entry.name)) return;
  if (entry.isFile) {
    yield inFolder(folder, await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle)));
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    const children = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (children.length === 0) return;
    for (const child of children) yield* filesIn(child, `${folder}${entry.name}/`);
  }
}

type Handle = FileSystemFileHandle | (FileSystemDirectoryHandle & { values(): AsyncIterable<Handle> });
type DroppedItem = DataTransferItem & { getAsFileSystemHandle?(): Promise<Handle> };

async function* filesUnder(pending: Handle | Promise<Handle>, folder = ''): AsyncGenerator<File> {
  const handle = await pending;
  if (isClutter(handle.name)) return;
  if (handle.kind === 'file') yield inFolder(folder, await handle.getFile());
  else for await (const child of handle.values()) yield* filesUnder(child, `${folder}${handle.name}/`);
}

/** The files of a drop, with those inside its folders, in the order of their names. */
async function droppedFiles(transfer: DataTransfer): Promise<File[]> {
  const items = [...transfer.items].filter(({ kind }) => kind === 'file') as DroppedItem[];
  if (!items.some((item) => item.webkitGetAsEntry()?.isDirectory)) return [...transfer.files];
  // In a page opened from disk, Chromium reads a folder only through its handle. Firefox has only entries.
  const walks = items.map((item) =>
    item.getAsFileSystemHandle
      ? filesUnder(item.getAsFileSystemHandle())
      : filesIn(item.webkitGetAsEntry() as FileSystemEntry),
  );
  const files: File[] = [];
  for (const walk of walks) {
    for await (const file of walk) {
      if (files.push(file) > MOST_FILES) throw new Error(`it holds more than ${MOST_FILES} files`);
    }
  }
  // As for the command, paths start inside the one folder that was given.
  const named = items.length > 1 ? files : files.map((file) => new File([file], file.name.replace(/^[^/]*\//, '')));
  return named.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
}

/** Takes files that are dropped anywhere on the page. Gives whether some are being dragged over it. */
export function useDrop(onFiles: (files: File[]) => void): boolean {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', handle: (transfer: DataTransfer) => void) => {
      const listener = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        // Otherwise the browser leaves the page, to show the file.
        event.preventDefault();
        handle(event.dataTransfer);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on('dragenter', () => setDepth((old) => old + 1));
    on('dragleave', () => setDepth((old) => Math.max(0, old - 1)));
    on('dragover', () => {});
    on('drop', (transfer) => {
      setDepth(0);
      droppedFiles(transfer).then(
        (files) => (files.length > 0 ? onFiles(files) : alert('The folder has no files.')),
        (error: Error) => alert(`The folder was not read (${error.message}). Choose the files themselves.`),
      );
    });
    return () => listening.abort();
  }, [onFiles]);
  return depth > 0;
}

/** Takes cells or files that are pasted anywhere on the page. */
export function usePaste(onFiles: (files: File[]) => void): void {
  useEffect(() => {
    const paste = (event: ClipboardEvent) => {
      const text = event.clipboardData?.getData('text/plain') ?? '';
      // Excel also puts a picture of the cells on the clipboard, so the text comes first.
      const files = /[\r\n]/.test(text.trim()) ? [pastedFile(text)] : [...(event.clipboardData?.files ?? [])];
      const { target } = event;
      const isTyping =
        target instanceof HTMLInputElement || (target instanceof HTMLTextAreaElement && target.value !== '');
      if (files.length === 0 || isTyping || document.querySelector('dialog[open]')) return;
      event.preventDefault();
      onFiles(files);
    };
    addEventListener('paste', paste);
    return () => removeEventListener('paste', paste);
  }, [onFiles]);
}
