import js from '@eslint/js';
import vue from 'eslint-plugin-vue';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layers } from './scripts/lib/layers.js';

/**
 * The packages that some files may not import.
 * @param {string[]} files
 * @param {string[]} forbidden
 * @param {string[]} ignores
 * @returns {import('eslint').Linter.Config}
 */
function without(files, forbidden, ignores = []) {
  const patterns = forbidden.map((regex) => ({ regex, message: 'This folder may not import that.' }));
  return { files, ignores, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const ELECTRON = '^electron$';
const NODE = '^(node:|piscina|better-sqlite3|@napi-rs)';
const SQL = '^better-sqlite3$';
const VUE = '^(vue|@vueuse|@tanstack)';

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
  { files: ['src/engine/**/wasm/**'], rules: { 'no-loss-of-precision': 'off' } },
  { files: ['src/**/*.{ts,vue}'], plugins: { own: { rules: { layers } } }, rules: { 'own/layers': 'error' } },
  without(['src/engine/**'], [ELECTRON, NODE, VUE, '^chart']),
  without(['src/figures/**', 'src/contract/**'], [ELECTRON, NODE, VUE]),
  without(['src/main/**'], [ELECTRON, SQL, VUE], ['src/main/window/**', 'src/main/store/**']),
  without(['src/main/store/**'], [ELECTRON, VUE]),
  without(['src/main/window/**'], [SQL, VUE]),
  without(['src/preload/**'], [NODE, VUE]),
  without(['src/renderer/**'], [ELECTRON, NODE]),
);
