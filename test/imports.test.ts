import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { filesIn } from './pipeline/folders.js';

const withoutExtension = (path: string) => path.replace(/\.[jt]sx?$/, '');

test('no file imports itself by way of others, not even for a type', () => {
  const imports = new Map<string, string[]>();
  for (const folder of ['shared', 'cli', 'functions', 'infra', 'web']) {
    for (const [name, text] of Object.entries(filesIn(folder))) {
      const path = posix.join(folder, name);
      const targets = [...text.matchAll(/from '(\.[^']*)'/g)].map(([, to]) => posix.join(posix.dirname(path), to));
      imports.set(withoutExtension(path), targets.map(withoutExtension));
    }
  }
  const done = new Set<string>();
  function circlesFrom(file: string, way: string[]): string[] {
    if (way.includes(file)) return [[...way.slice(way.indexOf(file)), file].join(' > ')];
    if (done.has(file)) return [];
    done.add(file);
    return (imports.get(file) ?? []).flatMap((next) => circlesFrom(next, [...way, file]));
  }
  expect(imports.size).toBeGreaterThan(400);
  expect([...imports.keys()].flatMap((file) => circlesFrom(file, []))).toEqual([]);
});
