// A .deb from the unpacked application. electron-builder's own needs fpm, which it must download.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { manifest, root } from './paths.js';

const { version, description, author } = manifest;

/**
 * @param {string} unpacked
 * @param {string} output
 */
export function buildDeb(unpacked, output) {
  const architecture = execFileSync('dpkg', ['--print-architecture'], { encoding: 'utf8' }).trim();
  const stage = mkdtempSync(join(output, 'deb-'));
  const place = (/** @type {string} */ path) => (
    mkdirSync(dirname(join(stage, path)), { recursive: true }),
    join(stage, path)
  );
  const write = (/** @type {string} */ path, /** @type {string[]} */ lines) =>
    writeFileSync(place(path), `${lines.join('\n')}\n`);
  try {
    cpSync(unpacked, place('opt/Flockbench'), { recursive: true });
    cpSync(join(root, 'resources/icon.svg'), place('usr/share/icons/hicolor/scalable/apps/flockbench.svg'));
    cpSync(join(root, 'LICENSE'), place('usr/share/doc/flockbench/copyright'));
    write('usr/share/applications/flockbench.desktop', [
      '[Desktop Entry]',
      'Type=Application',
      'Name=Flockbench',
      `Comment=${description}`,
      'Exec=/opt/Flockbench/flockbench',
      'Icon=flockbench',
      'Categories=Science;Math;',
      'StartupWMClass=flockbench',
    ]);
    write('DEBIAN/control', [
      'Package: flockbench',
      `Version: ${version}`,
      `Architecture: ${architecture}`,
      `Maintainer: ${author}`,
      'Section: science',
      'Priority: optional',
      'Depends: libc6 (>= 2.34), libstdc++6 (>= 11), libgtk-3-0, libnss3, libgbm1, libasound2t64 | libasound2',
      `Description: ${description}`,
    ]);
    execFileSync('chmod', ['-R', 'go=u-w', stage]);
    symlinkSync('/opt/Flockbench/flockbench', place('usr/bin/flockbench'));
    // Lets the sandbox start where user namespaces are restricted.
    chmodSync(place('opt/Flockbench/chrome-sandbox'), 0o4755);
    const deb = join(output, `flockbench_${version}_${architecture}.deb`);
    execFileSync('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z6', '--build', stage, deb]);
    return deb;
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
