import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { COLLECT_LESS, OPTIMISE_LESS } from './cli/engine-flags.js';
import { offlineAws } from './test/offline-aws.js';

/** These replace modules or set the environment, so each needs a process of its own. The rest share what they import. */
const ISOLATED = ['test/{functions,infra}/**', 'test/pipeline/{steps,staging}.test.ts', 'test/report/untested.test.ts'];

export default defineConfig(({ mode }) => {
  // A file named `*.slow.test.ts` is left to `npm run test:slow`.
  const otherTier = mode === 'slow' ? '**/!(*.slow).test.ts' : '**/*.slow.test.ts';
  const project = (name: string, include: string[], exclude: string[]) => ({
    test: {
      name,
      include: include.map((path) => path.replace(/\*\*$/, '**/*.test.ts')),
      exclude: ['test/{cloud,package}/**', otherTier, ...exclude],
      isolate: name === 'isolated',
      execArgv: [...COLLECT_LESS, ...OPTIMISE_LESS],
      testTimeout: 180_000,
      hookTimeout: 180_000,
      env: offlineAws('http://127.0.0.1:9'),
    },
  });
  return {
    test: {
      projects: [project('shared', ['test/**'], ISOLATED), project('isolated', ISOLATED, [])],
      globalSetup: ['test/build-once.ts'],
      // By default one core is left free, which halves the speed on two.
      maxWorkers: Math.max(2, availableParallelism() - 1),
    },
  };
});
