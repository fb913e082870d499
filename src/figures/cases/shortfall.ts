// What rests on fewer runs than were planned must say so on the page, where notes do not go.
import { count, listed, runsOf, type Level } from '../../engine';
import { caseText, tellingKeys } from './labels';
import type { CaseData } from './source';

/** To stand beside a marker or in a cell. Empty if every run has a value. */
export function fewerRuns({ parameters }: CaseData, { runs }: Level): string {
  return runs < runsOf(parameters) ? `${count(runs)}/${count(runsOf(parameters))} runs` : '';
}

const MOST_NAMED = 3;

/** `lacking` says how many of a case's runs are so. */
export function shortfallText(cases: CaseData[], what: string, lacking: (data: CaseData) => number): string {
  const short = cases.filter((data) => lacking(data) > 0);
  if (!short.length) return '';
  const share = (own: CaseData[]): string => {
    const total = (of: (data: CaseData) => number): string => count(own.reduce((sum, data) => sum + of(data), 0));
    return `${total(lacking)} of ${total(({ parameters }) => runsOf(parameters))} runs`;
  };
  if (cases.length === 1) return `${share(short)} ${what}.`;
  if (short.length > MOST_NAMED) return `In ${count(short.length)} cases, ${share(short)} ${what}.`;
  const keys = tellingKeys(cases);
  return `${listed(short.map((data) => `${share([data])} ${what} (${caseText(data, keys)})`))}.`;
}
