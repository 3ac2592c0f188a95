import { defineConfig } from 'vitest/config';
import { offlineAws } from '../offline-aws.js';

export default defineConfig({
  test: {
    include: ['test/package/*.test.ts'],
    // These tests install packages, and an install from git builds the project.
    testTimeout: 900_000,
    hookTimeout: 900_000,
    env: offlineAws('http://127.0.0.1:9'),
  },
});
