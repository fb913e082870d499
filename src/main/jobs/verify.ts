// Runs stored runs again, and compares the bits.
import type { StoredCase, Verdict } from '../../contract/experiments';
import { casesOf } from '../store/cases';
import { toBlob, type Database } from '../store/database';
import { replayable } from '../store/experiments';
import { missingRanges, runsIn, wholeRange, type Range } from '../store/runs';
import { subjectOf } from '../store/states';
import { hasSummary, summaryOf } from '../store/summaries';
import { Dispatch } from './dispatch';
import type { Pool } from './pool';

function storedRanges(db: Database, stored: StoredCase): Range[] {
  const all = wholeRange(stored);
  const gaps = missingRanges(db, stored, all);
  const starts = [1, ...gaps.map(({ first, count }) => first + count)];
  return starts
    .map((first, k) => ({ ...all, first, count: (gaps[k]?.first ?? all.count + 1) - first }))
    .filter(({ count }) => count > 0);
}

/** Processors may differ in the bits of NaN, so one NaN is as good as another. */
function sameBits(a: Float64Array, b: Float64Array): boolean {
  return toBlob(a).equals(toBlob(b)) || (a.length === b.length && a.every((value, k) => Object.is(value, b[k])));
}

export async function verify(db: Database, hire: (dispatch: Dispatch) => Pool, id: number): Promise<Verdict> {
  replayable(db, id);
  const verdict: Verdict = { checked: 0, differing: [], wrongSummaries: [] };
  const cases = casesOf(db, id);
  const dispatch = new Dispatch(
    cases.map((stored) => ({
      parameters: stored.parameters,
      subject: () => subjectOf(db, stored),
      ranges: storedRanges(db, stored),
      receive({ first, count, series: fresh, failures }) {
        const failed = new Map(failures.map(({ replicate, t }) => [replicate, t]));
        for (const { replicate, series, failedAt } of runsIn(db, stored, count, first - 1)) {
          const own = fresh.subarray((replicate - first) * series.length, (replicate - first + 1) * series.length);
          verdict.checked++;
          if (!sameBits(series, own) || failedAt !== (failed.get(replicate) ?? null))
            verdict.differing.push({ case: stored.number, replicate });
        }
      },
    })),
  );
  const pool = hire(dispatch);
  await dispatch.run(pool);
  for (const stored of cases.filter((each) => hasSummary(db, each))) {
    if (!sameBits((await pool.summariseStored(db.name, stored)).statistics, summaryOf(db, stored).statistics))
      verdict.wrongSummaries.push(stored.number);
  }
  verdict.differing.sort((a, b) => a.case - b.case || a.replicate - b.replicate);
  return verdict;
}
