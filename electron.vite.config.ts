import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';

export default defineConfig({
  main: {
    build: {
      // The command line also runs on a plain Node.
      target: 'node22',
      // Every worker loads these, and each file that it must find delays its start.
      externalizeDeps: { exclude: ['jsep', 'fastest-levenshtein'] },
      rollupOptions: {
        input: {
          window: 'src/main/window/index.ts',
          cli: 'src/main/cli/index.ts',
          worker: 'src/main/pool/worker.ts',
          errands: 'src/main/pool/errand-worker.ts',
          engine: 'src/engine/index.ts',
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
    build: { minify: true, assetsInlineLimit: 0, target: 'chrome140' },
  },
});
