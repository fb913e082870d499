// The commonest reason why a typed model fails at once: it divides by the distance of two particles that coincide.
import type { Subject } from '../design/cases';
import { modelOf } from '../design/parameters';
import { changesOf } from '../language/equations';
import { READS, nodesUnder, type GraphNode } from '../language/graph';
import { lineOf } from '../language/statements';
import { equationsOf } from '../typed/parameters';
import { stepperOf } from './stepper';

/** Whether it is 0 for a pair in one place. */
function vanishes({ kind, of }: GraphNode): boolean {
  if (kind === '-' && of.every((end) => end.kind === 'field' && end.name === 'x')) return true;
  if (kind === '*' || kind === 'dot') return of.some(vanishes);
  return ['norm', 'abs', 'sqrt', '^', '/', 'neg', 'sum', 'component'].includes(kind) && vanishes(of[0]);
}

function dividesByDistance({ kind, of, reads }: GraphNode): boolean {
  if (!(reads & READS.partner)) return false;
  if (kind === '/') return vanishes(of[1]);
  return (kind === 'log' || (kind === '^' && of[1].kind === 'neg')) && vanishes(of[0]);
}

/** The cause in words, if that is how the replicate starts. */
export function coincidenceIn(subject: Subject, replicate: number): string | undefined {
  const division = nodesUnder(changesOf(equationsOf(modelOf(subject.parameters).text.equations))).find(
    dividesByDistance,
  );
  if (!division) return undefined;
  const { particles, fields: start } = stepperOf(subject, replicate).state();
  const width = start.x.length / particles;
  const seen = new Map<string, number>();
  for (let i = 0; i < particles && !Number.isNaN(start.x[0]); i++) {
    const place = start.x.subarray(i * width, (i + 1) * width).join();
    const other = seen.get(place);
    if (other !== undefined)
      return `Particles ${other + 1} and ${i + 1} start in the same place, so line ${lineOf(division.place)} of the model divides by a distance of 0. Start them apart, as with uniform(-1, 1), or give the sum the condition r > 0.`;
    seen.set(place, i);
  }
  return undefined;
}
