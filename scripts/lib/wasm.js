// Compiles the vector code and wraps it as a module, so that it loads the same way from anywhere.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { root } from './paths.js';

// Helpers must vanish into the loops, where their offsets become constants.
binaryen.setAlwaysInlineMaxSize(260);

/** @type {Map<string, Uint8Array | string>} */
const written = new Map();
const { error, stderr } = await asc.main(
  `src/engine/run/wasm/index.ts --outFile engine.wasm -O3 --runtime stub --noAssert --enable simd,threads
   --importMemory --sharedMemory --zeroFilledMemory --initialMemory 16 --maximumMemory 65536
   --use abort= --disableWarning 112 --disableWarning 201 --debug --bindings raw`
    .split(/\s+/)
    .concat('--baseDir', root),
  { writeFile: (name, contents) => void written.set(name, contents) },
);
if (error) {
  process.stderr.write(`${stderr.toString()}\n${error.message}\n`);
  process.exit(1);
}
const folder = join(root, 'src/engine/generated');
mkdirSync(folder, { recursive: true });
writeFileSync(
  join(folder, 'wasm.ts'),
  `export const wasmBase64: string = '${Buffer.from(written.get('engine.wasm') ?? '').toString('base64')}';\n`,
);

// Its exports' own signatures, so that TypeScript's calls are checked against them.
const declared = String(written.get('engine.d.ts'));
const members = [
  ...Array.from(declared.matchAll(/export function (.*;)/g), ([, signature]) => signature),
  ...Array.from(declared.matchAll(/export const (\w+): \{/g), ([, name]) => `${name}: { readonly value: number };`),
];
writeFileSync(join(folder, 'code.ts'), `export interface VectorCode {\n  ${members.join('\n  ')}\n}\n`);
