import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, place } from '../support/cli';
import { soon, windowOn } from '../support/e2e';

const FOLDER = join(ROOT, 'test/data/tables');
const CASES = JSON.parse(readFileSync(join(FOLDER, 'cases.json'), 'utf8'));

test('every kind of table is previewed in the window as it is read, or refused with its cause', async () => {
  const here = place();
  const { app, page, menu, choose, field, button, sees } = await windowOn(here);
  for (const [k, { design, x, refusal }] of CASES.entries()) {
    const file =
      typeof design.initial.file === 'string'
        ? join(FOLDER, design.initial.file)
        : design.initial.file.map((name) => join(FOLDER, name));
    await choose(
      here.path(
        here.write(`${k}.json`, {
          ...design,
          name: `Table ${k}`,
          initial: { ...design.initial, file },
          endTime: (1 + k) / 10,
        }),
      ),
    );
    await menu('open');
    await soon(() => field('Name').inputValue()).toBe(`Table ${k}`);
    if (refusal) await page.locator('.stage .message.bad', { hasText: [design.initial.file].flat()[0] }).waitFor();
    else {
      // Each design has its own number of frames, so this is not the one before.
      await soon(() => field('Time of the preview').getAttribute('max')).toBe(String(1 + k));
      await sees(`N = ${x.length}, d = ${x[0].length}`);
    }
  }

  await menu('new');
  await app.evaluate(
    ({ dialog }, filePaths) => void (dialog.showOpenDialog = async () => ({ canceled: false, filePaths })),
    [2, 0, 1].map((k) => join(FOLDER, `per-animal-${k}.csv`)),
  );
  await menu('open');
  await sees('took each of the 3 files for an individual');
  await button('Run').click();
  await here.until("SELECT status = 'done' FROM experiments");
  expect(here.table(1, '--table', 'states', '--at', 0).map(({ track }) => track)).toEqual(
    [0, 1, 2].map((k) => `per-animal-${k}`),
  );
});
