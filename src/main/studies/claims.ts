// The paper's claims, each judged from the runs. Their order is released.
import type { Claim } from '../../contract/studies';
import { count } from '../../engine';
import type { CaseData } from '../../figures/cases/source';
import { oneConstant } from './constant-claim';
import { clocks, collapse, order, uniformity } from './error-claims';
import { flocking, momentum, monotony, rates } from './flocking-claims';
import type { StudyData } from './judging';
import type { Part } from './study';

export function judgeStudy(source: StudyData): Claim[] {
  const read = new Map<Part, CaseData[]>();
  return [momentum, monotony, flocking, rates, collapse, order, uniformity, clocks, oneConstant].map((judge) => {
    const used = new Set<CaseData>();
    const claim = judge((part) => {
      const cases = read.get(part) ?? source(part);
      read.set(part, cases);
      for (const data of cases) used.add(data);
      return cases;
    });
    // Statistics leave out the runs that diverged, which must not make a claim look true or false.
    const failed = [...used].reduce((sum, data) => sum + data.failed, 0);
    const measured = failed ? `${claim.measured}. ${count(failed)} of its runs diverged` : claim.measured;
    const verdict = failed ? 'inconclusive' : claim.verdict;
    return { claim: claim.claim, measured, expected: claim.expected, holds: verdict === 'holds', verdict };
  });
}
