// Sets everything up, and runs the benchmark on Electron's Node. Arguments name its parts.
import { runOnElectron } from './lib/tools.js';

await runOnElectron(['bench/index.js', ...process.argv.slice(2)]);
