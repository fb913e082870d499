import { join, resolve } from 'node:path';
import { prepareCheckout } from './lib/checkout.js';
import { openWindow, runCommand } from './lib/launch.js';
import { root, say } from './lib/paths.js';
import { hasDisplay } from './lib/system.js';

const args = process.argv.slice(2);
prepareCheckout();
if (hasDisplay) {
  await openWindow(args);
} else {
  say('There is no display, so the window cannot open. Running an example experiment instead.');
  const out = resolve(process.env.INIT_CWD ?? root, 'flockbench-example');
  await runCommand([
    'example',
    'batch-size',
    '--out',
    out,
    ...(args.length ? args : ['--db', join(out, 'example.db')]),
  ]);
}
