import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The limit only ends a hang. No test depends on how fast it runs.
  test: {
    include: ['test/{core,lsp,cli}/**/*.test.ts'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    isolate: false,
  },
});
