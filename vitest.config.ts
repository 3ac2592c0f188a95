import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { offlineAws } from './test/offline-aws.js';

export default defineConfig(({ mode }) => ({
  test: {
    // A file named `*.slow.test.ts` is left to `npm run test:slow`.
    include: [mode === 'slow' ? 'test/**/*.slow.test.ts' : 'test/**/*.test.ts'],
    exclude: ['test/cloud/**', 'test/package/**', ...(mode === 'slow' ? [] : ['**/*.slow.test.ts'])],
    globalSetup: ['test/build-once.ts'],
    // By default one core is left free, which halves the speed on two.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 180_000,
    hookTimeout: 180_000,
    env: offlineAws('http://127.0.0.1:9'),
  },
}));
