export const withoutExtension = (path: string) => path.replace(/(?<=[^/])(?:\.[a-z][a-z0-9]{0,6})?(?:\.gz)?$/i, '');

export const baseName = (path: string) => path.slice(path.lastIndexOf('/') + 1);

/** In the order that a person would number them, whatever order a folder or an archive has. */
export function inOrder<T extends { name: string }>(files: T[]): T[] {
  const key = ({ name }: T) => name.replace(/\d+/g, (digits) => digits.padStart(20, '0')) + `\0${name}`;
  return files.toSorted((a, b) => (key(a) < key(b) ? -1 : 1));
}
