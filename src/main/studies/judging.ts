// What the judges of the paper's claims share.
import type { Claim, ClaimVerdict } from '../../contract/studies';
import { METHODS, curveOf, rounded, type Method } from '../../engine';
import type { CaseData } from '../../figures/cases/source';
import type { Part } from './study';

/** A study from an earlier release may lack a part, which then has no cases. */
export type StudyData = (part: Part) => CaseData[];

export type Judged = Omit<Claim, 'holds'>;

export interface Finding {
  text: string;
  verdict: ClaimVerdict;
}

export const BATCHED = ['rbm-1', 'rbm-r'] as const;

/** What float64 can lose over a run, relative to the velocities. */
export const ROUNDING = 1e-12;

export const casesOfMethod = (cases: CaseData[], method: Method): CaseData[] =>
  cases.filter(({ parameters }) => parameters.method === method);

export const percent = (fraction: number): string => `${rounded(100 * fraction, 2)}%`;

/** Nothing is decided by a number that is missing. */
export function verdictFrom(holds: boolean, ...numbers: number[]): ClaimVerdict {
  return numbers.some(Number.isNaN) ? 'inconclusive' : holds ? 'holds' : 'fails';
}

export const undecided = (text: string): Finding => ({ text, verdict: 'inconclusive' });

export const LACKS_CONSTANT = undecided('this study has no runs with a constant kernel, so run it again');

/** One failure is enough to fail. */
export function allOf(findings: Finding[], joint = '; '): Finding {
  const has = (verdict: ClaimVerdict): boolean => findings.some((finding) => finding.verdict === verdict);
  return {
    text: findings.map(({ text }) => text).join(joint),
    verdict: (['fails', 'inconclusive'] as const).find(has) ?? 'holds',
  };
}

export function forEachMethod(judge: (method: Method) => Finding): Pick<Judged, 'measured' | 'verdict'> {
  const { text, verdict } = allOf(
    BATCHED.map(judge).map((finding, k) => ({ ...finding, text: `${METHODS[BATCHED[k]].label}: ${finding.text}` })),
    '. ',
  );
  return { measured: text, verdict };
}

/** What should happen in the end cannot fail before the full system has aligned. */
export function inTheEnd(finding: Finding, full: CaseData): Finding {
  const mean = curveOf(full, 'ssdV', 'mean');
  const left = mean[mean.length - 1] / mean[0];
  return finding.verdict !== 'fails' || left < Math.exp(-10)
    ? finding
    : undecided(`${finding.text}, but the full system has not aligned by then`);
}
