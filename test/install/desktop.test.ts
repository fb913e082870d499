import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, lacks, newFolder, place } from '../support/cli';
import { windowOn } from '../support/e2e';
import { SANDBOX_FLAGS, windowEnvironment } from '../support/window.js';

test.skipIf(!process.env.ALL_INSTALLS || process.platform !== 'linux' || lacks('dpkg-deb', 'pdftotext'))(
  'the packaged application runs an experiment and exports a PDF',
  { timeout: 400_000 },
  async () => {
    const [dist, here] = [newFolder(), place()];
    const env = windowEnvironment(here.env.FLOCKBENCH_HOME);
    const output = (command, ...args) =>
      execFileSync(command, args, { cwd: here.folder, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e8 });
    output('npm', 'run', '--prefix', ROOT, 'dist', '--', dist);
    const [archive, deb] = ['.tar.gz', '.deb'].map((ending) => readdirSync(dist).find((name) => name.endsWith(ending)));
    expect(output('dpkg-deb', '--contents', join(dist, deb))).toMatch(
      /^(?=[^]*share\/applications\/flockbench.desktop)(?=[^]*-rwsr-xr-x root.*chrome-sandbox)(?=[^]*bin\/flockbench -> )/,
    );

    expect(output('dpkg-deb', '--field', join(dist, deb), 'Depends')).toContain('libc6 (>= 2.34)');

    output('tar', '-xzf', join(dist, archive));
    const executable = here.path(`${archive.replace('.tar.gz', '')}/flockbench`);
    const { app, button, pick, finished, drawn, saved } = await windowOn(here, { executable });
    expect(await app.evaluate((electron) => electron.app.isPackaged)).toBe(true);
    await button('Run').click();
    await finished();
    await drawn();
    expect(output('pdftotext', await saved('figure.pdf', () => pick('Export', 'Figure as PDF')), '-')).toContain(
      'Velocity spread, ssdV',
    );
    expect(here.read(await saved('figure.svg', () => pick('Export', 'Figure as SVG')))).toContain('@font-face');

    const listed = spawnSync(executable, [...SANDBOX_FLAGS, 'list', '--json'], {
      env: { ...env, DISPLAY: '' },
      encoding: 'utf8',
    });
    expect(JSON.parse(listed.stdout)).toMatchObject([{ status: 'done', runs: 100 }]);
  },
);
