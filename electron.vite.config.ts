import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

/** The source's modules do nothing by being loaded, so an index brings in only what is used of it. */
const treeshake = { moduleSideEffects: (id: string): boolean => !/\/src\/(engine|figures|contract|main)\//.test(id) };

export default defineConfig({
  main: {
    build: {
      // The command line also runs on a plain Node.
      target: 'node22',
      // Each file that a command or a worker must find delays its start.
      externalizeDeps: {
        exclude: [
          'commander',
          'csv-parse',
          'csv-stringify',
          'fastest-levenshtein',
          'gifenc',
          'jsep',
          'jsonc-parser',
          'zod',
        ],
      },
      rollupOptions: {
        treeshake,
        input: {
          window: 'src/main/window/index.ts',
          cli: 'src/main/cli/index.ts',
          worker: 'src/main/jobs/worker.ts',
          queries: 'src/main/workbench/queries/worker.ts',
          engine: 'src/engine/library.ts',
        },
        preserveEntrySignatures: 'exports-only',
        // `builtFile` counts on every module being in this one folder.
        output: { format: 'es', chunkFileNames: 'shared-[name]-[hash].js' },
      },
    },
  },
  // A sandboxed preload cannot be an ES module.
  preload: { build: { rollupOptions: { output: { format: 'cjs', entryFileNames: 'index.cjs' } } } },
  renderer: {
    plugins: [vue({ features: { optionsAPI: false } })],
    build: { minify: true, assetsInlineLimit: 0, target: 'chrome140', rollupOptions: { treeshake } },
  },
});
