// Electron's own download, given up quickly if no byte arrives. Arguments: its package, the target.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const [electronPackage, target] = process.argv.slice(2);
const fromElectron = createRequire(join(electronPackage, 'package.json'));
const load = (/** @type {string} */ name) => import(pathToFileURL(fromElectron.resolve(name)).href);

const stalled = setTimeout(() => process.exit(1), 15_000);
const { downloadArtifact } = await load('@electron/get');
const zip = await downloadArtifact({
  version: fromElectron('./package.json').version,
  artifactName: 'electron',
  checksums: fromElectron('./checksums.json'),
  downloadOptions: { quiet: true, getProgressCallback: async () => void stalled.refresh() },
});
clearTimeout(stalled);
const { extract } = await load('@electron-internal/extract-zip');
await extract(zip, { dir: target });
