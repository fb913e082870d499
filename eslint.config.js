import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** What each layer may not import. docs/architecture.md has the table. */
function layer(files, forbidden, ignores = []) {
  const patterns = forbidden.map(([regex, allowTypeImports = false]) => ({
    regex,
    allowTypeImports,
    message: 'This layer may not import that.',
  }));
  return { files, ignores, rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] } };
}

const ELECTRON = ['^electron$'];
const NODE = ['^(node:|piscina|better-sqlite3|@napi-rs)'];
const SQL = ['^better-sqlite3$'];
const VUE = ['^(vue|@vueuse|@tanstack)'];
const folders = (...names) => `\\.\\./(${names.join('|')})(/|$)`;

export default defineConfig(
  { ignores: ['out', 'dist', 'src/engine/generated'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/recommended'],
  {
    languageOptions: { parserOptions: { parser: ts.parser } },
    rules: {
      // Prettier lays templates out.
      ...vue.configs['no-layout-rules'].rules,
      'vue/no-v-html': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  // These also hold functions that run in the page.
  { files: ['**/*.vue', 'bench/window.js', 'test/support/*.js'], languageOptions: { globals: globals.browser } },
  // In AssemblyScript a literal may be a 64-bit integer, or a constant given in full.
  { files: ['src/engine/wasm/**'], rules: { 'no-loss-of-precision': 'off' } },
  layer(['src/engine/**'], [ELECTRON, NODE, VUE, ['^chart'], [folders('figures', 'main', 'preload', 'renderer')]]),
  layer(['src/figures/**'], [ELECTRON, NODE, VUE, [folders('main', 'preload', 'renderer')]]),
  layer(
    ['src/main/**'],
    [ELECTRON, SQL, VUE, [folders('renderer', 'preload', 'window')]],
    ['src/main/window/**', 'src/main/store/**'],
  ),
  layer(['src/main/store/**'], [ELECTRON, VUE, [folders('renderer', 'preload', 'window', 'cli', 'pool')]]),
  layer(['src/main/window/**'], [SQL, VUE, [folders('renderer', 'cli')], [folders('preload'), true]]),
  layer(['src/preload/**'], [NODE, VUE, [folders('engine', 'figures', 'main', 'renderer'), true]]),
  layer(
    ['src/renderer/**'],
    [ELECTRON, NODE, ['\\.\\./main/(?!records$)'], ['\\.\\./engine/run/'], [folders('preload'), true]],
  ),
);
