// One HTML file that needs nothing else: no script, and no request.
import type { Experiment } from '../../contract/experiments';
import { VERDICTS, tallyOf, type Claim, type PaperFigure } from '../../contract/studies';
import { count, type Design } from '../../engine';
import { formatJson } from '../formats/json';
import { escapeMarkup as text } from '../formats/markup';
import { VERSION } from '../system/product';

interface Report {
  figures: (PaperFigure & { notes: string[]; svg: Buffer })[];
  claims: Claim[];
  experiments: (Omit<Experiment, 'design'> & { design: Design })[];
}

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse; font-size: 0.9rem } th, td { text-align: left; vertical-align: top; padding: 0.5rem 0.7rem; border-bottom: 1px solid #ddd }
.holds { color: #066b3f; font-weight: 600 } .fails { color: #b3261e; font-weight: 600 } .inconclusive { color: #7d5200; font-weight: 600 }
figure { margin: 2.5rem 0; break-inside: avoid } img { display: block; margin: 0 auto 0.5rem; width: 100% } img.single { max-width: 32rem }
small { color: #555 } pre { font-size: 0.8rem; background: #f5f5f5; padding: 1rem; overflow: auto }`;

function settingText({ model, initial, particles, dimension }: Design): string {
  const { type, ...values } = model.kernel;
  const kernel = Object.entries(values)
    .map(([key, value]) => `${key} ${value}`)
    .join(', ');
  return `N = ${particles}, d = ${dimension}, κ = ${model.coupling}, the ${type} kernel (${kernel}), and ${initial.file === undefined ? `a ${initial.distribution} initial state with seed ${initial.seed}` : `the initial state of ${initial.file}`}`;
}

export function reportOf({ figures, claims, experiments }: Report): string {
  const runs = experiments.reduce((sum, experiment) => sum + experiment.runs, 0);
  const failed = experiments.reduce((sum, experiment) => sum + experiment.failed, 0);
  const rows = claims.map(
    ({ claim, measured, expected, verdict }, k) =>
      `<tr><td>${k + 1}</td><td>${text(claim)}</td><td>${text(measured)}</td><td>${text(expected)}</td><td class="${verdict}">${VERDICTS[verdict]}</td></tr>`,
  );
  const plates = figures.map(
    ({ number, caption, notes, svg, spec }) =>
      `<figure><img class="${spec.size}" alt="Figure ${number}" src="data:image/svg+xml;base64,${svg.toString('base64')}"><figcaption><b>Figure ${number}.</b> ${text(caption)} <small>${text(notes.join(' '))}</small></figcaption></figure>`,
  );
  const designs = experiments.map(
    ({ id, name, runs: stored, design }) =>
      `<details><summary>${id}. ${text(name)} (${count(stored)} runs)</summary><pre>${formatJson(design).split('\n').map(text).join('\n')}</pre></details>`,
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">
<title>Random batch methods for the Cucker-Smale model</title>
<style>${STYLE}</style>
<h1>Random batch methods for the Cucker-Smale model</h1>
<p>The numerical study of Shi Jin, Yuelin Wang and Yuliang Wang, <i>Asymptotic uniform estimate of random batch method with replacement for the Cucker-Smale model</i> (arXiv:2501.15152), run again by Flockbench ${VERSION}: ${count(runs)} runs${failed ? `, of which ${count(failed)} diverged,` : ''} with ${text(settingText(experiments[0].design))}. ${text(experiments[0].design.notes)} The paper gives neither its initial state nor its end time, so its curves and these can agree in shape and scaling, but not in value.</p>
<h2>Claims: ${tallyOf(claims)}</h2>
<table><tr><th>No.</th><th>Claim</th><th>Measured</th><th>Criterion</th><th>Verdict</th></tr>
${rows.join('\n')}
</table>
<h2>Figures</h2>
${plates.join('\n')}
<h2>Experiments</h2>
${designs.join('\n')}
</html>
`;
}
