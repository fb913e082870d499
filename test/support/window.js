// Drives the real window. The benchmark and the screenshots use it too.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { _electron } from 'playwright-core';
import { findElectron } from '../../scripts/lib/electron.js';
import { root } from '../../scripts/lib/paths.js';
import { isRoot } from '../../scripts/lib/system.js';

/** @param {string} home */
export function windowEnvironment(home) {
  const { ELECTRON_RUN_AS_NODE, ...env } = process.env;
  return { ...env, FLOCKBENCH_HOME: home };
}

export const SANDBOX_FLAGS = isRoot ? ['--no-sandbox'] : [];

/**
 * `home` is the user's data folder. `executable` is a packaged application's.
 * @param {string} home
 * @param {{ args?: string[], executable?: string, folder?: string }} options
 */
export async function openWindow(home, { args = [], executable, folder = root } = {}) {
  const app = await _electron.launch({
    executablePath: executable ?? findElectron({ quiet: true }).executable,
    args: [...(executable ? [] : [folder]), ...SANDBOX_FLAGS, ...args],
    env: windowEnvironment(home),
    colorScheme: null,
  });
  const page = await app.firstWindow();
  page.setDefaultTimeout(30_000);
  /** @type {string[]} */
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.getByRole('navigation').waitFor();

  const button = (/** @type {string | RegExp} */ name) =>
    page.getByRole('button', { name, exact: typeof name === 'string' });
  return {
    app,
    page,
    errors,
    button,
    field: (/** @type {string | RegExp} */ name) => page.getByLabel(name, { exact: typeof name === 'string' }),
    go: (/** @type {string} */ view) => page.getByRole('navigation').getByRole('button', { name: view }).click(),
    menu: (/** @type {string} */ id) =>
      app.evaluate(({ Menu }, item) => Menu.getApplicationMenu()?.getMenuItemById(item)?.click(), id),

    /** Native dialogs cannot be clicked from here, so this stands in for the user's choice. */
    choose: (/** @type {string} */ path) =>
      app.evaluate(({ dialog }, chosen) => {
        dialog.showOpenDialog = async () => ({ canceled: !chosen, filePaths: [chosen] });
        dialog.showSaveDialog = async (/** @type {object[]} */ ...[, options]) => (
          Object.assign(globalThis, { suggested: Reflect.get(options, 'defaultPath') }),
          { canceled: !chosen, filePath: chosen }
        );
      }, path),

    /**
     * @param {number} width
     * @param {number} height
     */
    async resize(width, height) {
      await app.evaluate(
        ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size[0], size[1]),
        [width, height],
      );
      await page.waitForFunction((wanted) => innerWidth === wanted, width);
    },

    /**
     * @param {string} menu
     * @param {string} item
     */
    async pick(menu, item) {
      await button(menu).click();
      await page.locator(':popover-open').getByRole('button', { name: item }).first().click();
    },

    /** Waits until every figure in sight is drawn. */
    async drawn() {
      await page.locator('.frame canvas').first().waitFor();
      await page.waitForFunction(() => !document.querySelector('[aria-busy=true]'));
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    },

    async seriousFindings() {
      await page.evaluate(readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
      const { violations } = /** @type {import('axe-core').AxeResults} */ (await page.evaluate('axe.run()'));
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html.slice(0, 120)).join(' | ')}`);
    },
  };
}
