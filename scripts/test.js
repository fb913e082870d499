// Sets everything up, and runs vitest on Electron's Node. Arguments go to vitest.
import { tool } from './lib/checkout.js';
import { findPython, installPackages, packagesFor } from './lib/system.js';
import { runOnElectron } from './lib/tools.js';

if (process.platform === 'linux') {
  // Without these, their tests are skipped, except in CI, where they fail.
  const extras = packagesFor({
    git: 'git',
    xwininfo: 'x11-utils',
    ffmpeg: 'ffmpeg',
    pdftotext: 'poppler-utils',
    pdflatex: 'texlive-latex-base',
    gs: 'ghostscript',
    slurmctld: 'slurmctld',
    slurmd: 'slurmd',
    sbatch: 'slurm-client',
    munged: 'munge',
  });
  installPackages([...extras, ...(findPython() ? [] : ['python3-numpy'])], { optional: true });
}

await runOnElectron([tool('vitest/vitest.mjs'), 'run', ...process.argv.slice(2)]);
