// The window on a large history: 2,000 experiments and 1,000,000 runs.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { openWindow } from '../test/support/window.js';
import { DATABASE, atMost, flockbench, median, options, ours, scratch, table } from './measure.js';

/**
 * What the benchmark keeps in the page, and in the main process.
 * @typedef {typeof globalThis & {
 *   timed(act: () => unknown, isDone: () => unknown): Promise<number>,
 *   press(text: string): void,
 *   longestStall: number,
 * }} Probed
 */

const EXPERIMENTS = 2000;
const COPIED = 'notes, design, status, sparkline, stream_version, product_version, platform, started_at, seconds';

/** One real experiment of 10 cases and 500 runs, and copies of it under other names. */
function fillDatabase() {
  ours({ name: 'Sweep 1', replicates: 50, sweep: { method: ['rbm-1', 'rbm-r'], batchSize: [2, 4, 8, 16, 32] } });
  const db = new Sqlite(DATABASE);
  const twin =
    'JOIN cases old ON old.id = case_id AND old.experiment_id = 1 JOIN cases new ON new.number = old.number AND new.experiment_id = @id';
  const statements = [
    `INSERT INTO experiments (id, uuid, name, tags, created_at, ${COPIED}) SELECT @id, @uuid, @name, @tags, @created, ${COPIED} FROM experiments WHERE id = 1`,
    'INSERT INTO cases (experiment_id, number, planned_runs, runs, compute_seconds, parameters) SELECT @id, number, planned_runs, runs, compute_seconds, parameters FROM cases WHERE experiment_id = 1',
    `INSERT INTO runs (case_id, replicate, series) SELECT new.id, replicate, series FROM runs ${twin}`,
    `INSERT INTO summaries SELECT new.id, summaries.runs, statistics FROM summaries ${twin}`,
  ].map((sql) => db.prepare(sql));
  for (let id = 2; id <= EXPERIMENTS; id++) {
    const values = {
      id,
      uuid: crypto.randomUUID(),
      name: `Sweep ${id}`,
      tags: `["group-${id % 20}"]`,
      created: new Date(Date.now() - (EXPERIMENTS - id) * 36e5).toISOString(),
    };
    db.transaction(() => statements.forEach((statement) => statement.run(values)))();
  }
  db.close();
}

/** In the page: milliseconds from `act` until the frame after `isDone` holds. */
function installStopwatch() {
  const frame = () => new Promise((resolve) => requestAnimationFrame(resolve));
  const own = /** @type {Probed} */ (globalThis);
  own.timed = async (act, isDone) => {
    const began = performance.now();
    act();
    do await frame();
    while (!isDone());
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - began;
  };
  own.press = (text) =>
    [...document.querySelectorAll('button')].find((button) => button.textContent.trim() === text)?.click();
}

/** In either process: keeps the longest time between ticks of a timer. */
function watchForStalls() {
  let last = performance.now();
  const own = /** @type {Probed} */ (globalThis);
  own.longestStall = 0;
  setInterval(() => (own.longestStall = Math.max(own.longestStall, -last + (last = performance.now()))), 4);
}

/**
 * Types into a gallery model at 8 keys a second. A key is answered by the frame after it.
 * @param {import('playwright-core').Page} page
 * @param {(view: string) => Promise<void>} go
 * @param {(name: string) => import('playwright-core').Locator} button
 */
async function timeEdits(page, go, button) {
  await go('Design');
  for (const name of ['Gallery', 'Vicsek']) await button(name).click();
  await page.getByText('N = 400').waitFor();
  await page.locator('.cm-line', { hasText: 'dx/dt' }).click();
  await page.keyboard.press('End');
  const slowest = await page.evaluateHandle(() => {
    const found = { milliseconds: 0 };
    addEventListener('keydown', ({ timeStamp }) =>
      requestAnimationFrame(() =>
        setTimeout(() => (found.milliseconds = Math.max(found.milliseconds, performance.now() - timeStamp))),
      ),
    );
    return found;
  });
  await page.keyboard.type(' * 1.25 + 0.25 * mean_j(x_j - x, r < R) ', { delay: 125 });
  const { milliseconds } = await slowest.jsonValue();
  await page.keyboard.type('+ 0.1');
  await page.waitForTimeout(1000);
  await button('Play the preview').waitFor();
  const began = performance.now();
  await page.keyboard.press('5');
  await page.waitForFunction(() => document.querySelector('[aria-label="Pause the preview"]'));
  return [milliseconds, performance.now() - began];
}

/** @param {number} round */
async function measureOnce(round) {
  const { app, page, button, field, go, menu, choose, drawn } = await openWindow(join(scratch, `home-${round}`), {
    args: ['--db', DATABASE],
  });
  try {
    // The page's clock starts as the window is made and shown.
    const usable = await page.evaluate(
      `(${installStopwatch})(), timed(() => press('History'), () => document.querySelector('[aria-selected=true]')).then(() => performance.now())`,
    );
    await drawn();
    const search = await page.evaluate(() => {
      const input = document.querySelector('input[type=search]');
      return /** @type {Probed} */ (globalThis).timed(
        () => input && Object.assign(input, { value: 'sweep 137' }).dispatchEvent(new Event('input')),
        () => /^12 of/.test(document.querySelector('[aria-label=Count]')?.textContent.trim() ?? ''),
      );
    });
    await drawn();
    const comparison = await page.evaluate(() =>
      /** @type {Probed} */ (globalThis).timed(
        () => /** @type {Probed} */ (globalThis).press('Add to Compare'),
        () => /** @type {HTMLElement | null} */ (document.querySelector('.paper canvas'))?.style.width,
      ),
    );

    const edits = await timeEdits(page, go, button);

    const file = join(scratch, 'load.json');
    writeFileSync(
      file,
      JSON.stringify({
        name: 'Load',
        replicates: 100_000,
        sweep: { method: ['rbm-1', 'rbm-r'], batchSize: [2, 4, 8, 16, 32] },
      }),
    );
    await choose(file);
    await menu('open');
    await page.getByText('1,000,000 runs').waitFor();
    await drawn();
    await Promise.all([app.evaluate(watchForStalls), page.evaluate(watchForStalls)]);
    await button('Run').click();
    await page.waitForTimeout(5000);
    for (const text of ['sweep 5', '']) await field('Search').fill(text);
    for (const view of ['Compare', 'Design', 'History']) {
      await go(view);
      await page.waitForTimeout(1000);
    }
    const stall = () => /** @type {Probed} */ (globalThis).longestStall;
    const stalls = await Promise.all([app.evaluate(stall), page.evaluate(stall)]);
    await button('Cancel').click();
    await page.getByText('Nothing is running').waitFor();
    return [Number(usable), search, comparison, ...edits, ...stalls];
  } finally {
    await app.close();
  }
}

export async function responsiveness() {
  fillDatabase();
  /** @type {{ runs: number }[]} */
  const stored = JSON.parse(flockbench('list', '--json').stdout);
  /** @type {number[][]} */
  const rounds = [];
  for (let round = 0; round < Number(options.rounds); round++) rounds.push(await measureOnce(round));
  /** @type {[string, number][]} */
  const rows = [
    ['history usable after the window shows', 1000],
    ['a search', 100],
    ['a 10-case comparison drawn', 200],
    ['the slowest of 40 keystrokes in the editor', 50],
    ['from a keystroke to the new particles', 1000],
    ['longest stall of the main process, all cores running', 100],
    ['longest stall of the renderer, all cores running', 100],
  ];
  const size = `${stored.length} experiments, ${stored.reduce((sum, { runs }) => sum + runs, 0)} runs`;
  table(
    [`window: ${size}`, 'median, ms', 'worst round, ms'],
    rows.map((row, k) => /** @type {[string, number, number[]]} */ ([...row, rounds.map((round) => round[k])])),
    (target, values) => [atMost(median(values), target), Math.round(Math.max(...values))],
  );
}
