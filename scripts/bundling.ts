import { randomUUID } from 'node:crypto';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BuildOptions } from 'esbuild';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** What the bundles that run on Node have in common. */
export const FOR_NODE = {
  absWorkingDir: root,
  bundle: true,
  metafile: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  // Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  // Bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import { createRequire as $require } from 'node:module'; const require = $require(import.meta.url);",
  },
} satisfies BuildOptions;

/** What the bundles that run in a browser have in common. */
export const FOR_BROWSER = {
  absWorkingDir: root,
  bundle: true,
  metafile: true,
  platform: 'browser',
  target: ['chrome111', 'firefox115', 'safari16.4'],
  minify: true,
  // Stdlib tries it as it loads, which the pages' policy forbids and Firefox reports as an error.
  define: { eval: 'undefined' },
} satisfies BuildOptions;

/** Renames a file into place, since one process may read it while another builds. */
export async function writeWhole(path: string, contents: string | Uint8Array): Promise<void> {
  const draft = join(root, 'build', `${randomUUID()}.tmp`);
  for (const file of [draft, path]) await mkdir(dirname(file), { recursive: true });
  await writeFile(draft, contents);
  await rename(draft, path);
}
