// What is stored, for the calls that are quick enough for the main thread.
import type { Annotation, Experiment, StoredCase } from '../../contract/experiments';
import type { SavedFigure } from '../../contract/figures';
import type { RunName } from '../../contract/runs';
import { checkOutcomes, sweptKeys, type Design, type Failure } from '../../engine';
import type { FigureSpec } from '../../figures/spec';
import { caseOf, casesOf } from '../store/cases';
import { dataVersion, type Database } from '../store/database';
import { deleteFigure, saveFigure, savedFigures } from '../store/documents';
import { annotate, designOf, experimentOf, listExperiments, portableDesign } from '../store/experiments';
import { findRun, firstFailure } from '../store/runs';

export class History {
  private version?: number;

  constructor(private readonly db: () => Database) {}

  /** Oldest first, the trash included. */
  experiments(): Experiment[] {
    return listExperiments(this.db());
  }

  experiment(id: number): Experiment {
    return experimentOf(this.db(), id);
  }

  cases(id: number): StoredCase[] {
    return casesOf(this.db(), id);
  }

  sweptKeys(id: number): string[] {
    return sweptKeys(designOf(this.experiment(id)));
  }

  /** With a copy of each state that it read, so that it runs anywhere. */
  design(id: number): Design {
    return portableDesign(this.db(), id);
  }

  annotate(id: number, change: Annotation): void {
    if (change.outcomes) checkOutcomes(change.outcomes, this.cases(id));
    annotate(this.db(), id, change);
  }

  firstFailure(id: number): (Failure & { case: number }) | undefined {
    return firstFailure(this.db(), id);
  }

  failureOf({ experiment, case: number, replicate }: RunName): { t: number; cause: string } | null {
    const { failedAt = null, cause } = findRun(this.db(), caseOf(this.db(), experiment, number), replicate) ?? {};
    return failedAt === null ? null : { t: failedAt, cause: cause ?? '' };
  }

  savedFigures(): SavedFigure[] {
    return savedFigures(this.db());
  }

  saveFigure(id: number | null, name: string, spec: FigureSpec): number {
    return saveFigure(this.db(), id, name, spec);
  }

  deleteFigure(id: number): void {
    deleteFigure(this.db(), id);
  }

  /** Whether a command or a query has written to the database since this was last asked. */
  hasChanged(): boolean {
    const [before, now] = [this.version, dataVersion(this.db())];
    this.version = now;
    return before !== undefined && before !== now;
  }
}
