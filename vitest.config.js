import { defineConfig } from 'vitest/config';
import { programModule } from './scripts/build/wasm/compile.mjs';

/** Tests that import the source get compiled code in which an index out of bounds traps. */
const webAssembly = {
  name: 'web-assembly',
  enforce: 'pre',
  resolveId: (id) => (id.endsWith('?wasm') ? '\0program' : undefined),
  load: (id) => (id === '\0program' ? programModule(true) : undefined),
};

const shared = { globalSetup: 'test/support/build.js' };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        plugins: [webAssembly],
        test: {
          ...shared,
          name: 'unit',
          include: ['test/**/*.test.js'],
          exclude: ['test/slow/**'],
          testTimeout: 120_000,
        },
      },
      {
        plugins: [webAssembly],
        test: {
          ...shared,
          name: 'slow',
          include: ['test/slow/**/*.test.js'],
          testTimeout: 600_000,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
