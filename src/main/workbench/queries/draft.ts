// Answers the design form as it is edited: is the draft sound, and how will it look?
import { basename } from 'node:path';
import type { Inspection, NetworkPreview, TablePreview } from '../../../contract/drafts';
import {
  InputError,
  columnsSchema,
  count,
  equationsOf,
  isBuiltIn,
  outcomeColumns,
  flatten,
  networkKeyIn,
  periodsOf,
  quote,
  referenceSeconds,
  refuse,
  runSeconds,
  runsOf,
  seriesInMemory,
  summariseSeries,
  sweptKeys,
  textOfModel,
  timeOfPeriod,
  unlessRefused,
  valueAt,
  type Case,
  type FieldShape,
  type Reading,
  type Tree,
} from '../../../engine';
import { Machine, forecastOf, shrunk, simulate, trapsIn } from '../../../engine/run';
import { buildFigure } from '../../../figures/assemble';
import type { CaseData } from '../../../figures/cases/source';
import type { Figure } from '../../../figures/marks/figure';
import { parseFigure } from '../../../figures/spec';
import { planWithFiles, type Opener, type ReadPlan } from '../../formats/experiment-file';
import { loadSheet } from '../../formats/table';
import { previewTable } from '../../formats/table/preview';
import { checkCapacity, roomAt } from '../../jobs/capacity';
import { stampOfFile } from '../../system/read';
import { replaysOf } from './figure-source';
import { allProblems } from './problems';

const PREVIEW = { cases: 12, replicates: 8, seconds: 0.25, records: 400 };

/** A design from the window, and the tables that the user has picked, which are all that it may read. */
export interface Draft {
  design: Tree;
  tables: string[];
}

const known = new Map<string, { stamp: string; read: Promise<unknown> }>();

/** The form asks at every keystroke, so a file is parsed again only when it changes. */
function picked({ tables, design }: Draft): Opener {
  const text = JSON.stringify({ ...design, copies: undefined });
  for (const key of known.keys()) if (!text.includes(key.slice(key.indexOf('"')))) known.delete(key);
  return async <T>(path: string, field: string, read: (path: string) => Promise<T>) => {
    if (!tables.includes(path))
      refuse(field, `${quote(basename(path))} is not at hand to be read in this way. Choose the file again.`);
    const [key, stamp] = [field + JSON.stringify(path), stampOfFile(path)];
    if (known.get(key)?.stamp !== stamp) known.set(key, { stamp, read: read(path) });
    return known.get(key)?.read as Promise<T>;
  };
}

export function planDraft(draft: Draft): Promise<ReadPlan> {
  return planWithFiles(draft.design, '.', picked(draft));
}

/** A typed model's, if its text is sound. */
function fieldsOf({ design }: Draft): readonly FieldShape[] | undefined {
  const text = textOfModel({ equations: valueAt(design, 'model.equations') as string | undefined });
  return text === undefined ? undefined : (unlessRefused(() => equationsOf(text).fields) ?? []);
}

async function tableOf(draft: Draft): Promise<TablePreview | undefined> {
  const { file, layout, part, columns } = (valueAt(draft.design, 'initial') ?? {}) as Reading;
  if (file === undefined) return undefined;
  const open = picked(draft);
  // A file that cannot be read at all is reported by the plan.
  const sheets = await Promise.all([file].flat().map((path) => open(path, 'initial.file', loadSheet))).catch(
    () => undefined,
  );
  const dimension = Number(valueAt(draft.design, 'dimension')) || 1;
  return (
    sheets &&
    previewTable(sheets, { layout, part, dimension, columns: columnsSchema.safeParse(columns).data }, fieldsOf(draft))
  );
}

const PREVIEWED = { rows: 20, cells: 20 };

async function networksOf(draft: Draft): Promise<NetworkPreview[]> {
  const open = picked(draft);
  const previews = Object.entries(flatten(draft.design)).map(async ([key, file]) => {
    const { name, part } = networkKeyIn(key) ?? {};
    if (!name || part !== 'file' || typeof file !== 'string') return [];
    // A file that cannot be read at all is reported by the plan.
    const sheet = await open(file, key, loadSheet).catch(() => undefined);
    const rows = sheet?.rows.slice(0, PREVIEWED.rows).map(({ cells }) => cells.slice(0, PREVIEWED.cells)) ?? [];
    return sheet ? [{ name, totalRows: sheet.rows.length, rows }] : [];
  });
  return (await Promise.all(previews)).flat();
}

const MOST_KERNELS = 12;

export async function inspectDraft(draft: Draft, database: string): Promise<Inspection> {
  const [table, networks, open] = [await tableOf(draft), await networksOf(draft), picked(draft)];
  try {
    const { design, cases, notes } = await planDraft(draft);
    checkCapacity(cases, roomAt(database));
    const all = cases.flatMap(({ parameters }) => (isBuiltIn(parameters) ? parameters.model.kernel : []));
    const distinct = [...new Map(all.map((kernel) => [JSON.stringify(kernel), kernel])).values()];
    const kernels = distinct.slice(0, MOST_KERNELS);
    return {
      problems: [],
      notes,
      table,
      networks,
      plan: {
        ...forecastOf({ design, cases }),
        first: cases[0].parameters,
        kernels,
        kernelCount: distinct.length,
        traps: trapsIn({ design, cases }),
      },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problems = await allProblems(draft.design, error.problems, (design) => planWithFiles(design, '.', open));
    return { problems, notes: [], table, networks };
  }
}

/** The case cut down until it fits the time: first in particles, and then in length. */
function quick(whole: Case, observable: string, seconds: number): Case {
  const recordEvery = Math.max(whole.parameters.recordEvery, Math.ceil(periodsOf(whole.parameters) / PREVIEW.records));
  let subject = {
    ...whole,
    parameters: {
      ...whole.parameters,
      observables: [observable],
      recordEvery,
      replicates: Math.min(PREVIEW.replicates, whole.parameters.replicates),
    },
  };
  const excess = (): number =>
    (runsOf(subject.parameters) * runSeconds(subject.parameters) + referenceSeconds(subject.parameters)) / seconds;
  while (excess() > 1 && !subject.list && subject.parameters.particles > 128)
    subject = { ...subject, ...shrunk(subject, 2 ** Math.ceil(Math.log2(subject.parameters.particles) - 1)) };
  if (excess() <= 1) return subject;
  const periods = Math.ceil(periodsOf(subject.parameters) / excess());
  return {
    ...subject,
    parameters: {
      ...subject.parameters,
      endTime: timeOfPeriod(subject.parameters, periods),
      recordEvery: Math.ceil(periods / PREVIEW.records),
    },
  };
}

/** A few replicates of the first cases, stored nowhere. */
export async function previewDraft(draft: Draft, asked: string | undefined): Promise<Figure> {
  const { design, cases } = await planDraft(draft);
  const { observables } = cases[0].parameters;
  const observable = observables.find((name) => name === asked) ?? observables[0];
  const chosen = cases.slice(0, PREVIEW.cases);
  const machine = new Machine();
  const subjects = chosen.map((whole) => quick(whole, observable, PREVIEW.seconds / chosen.length));
  const data = subjects.map((subject, index): CaseData => {
    const whole = chosen[index];
    const { parameters } = subject;
    const runs = runsOf(parameters);
    const { series, failures, doubt } = simulate(machine, { ...subject, first: 1, count: runs });
    const summary = summariseSeries(parameters, [series]);
    return {
      ...replaysOf(
        () => machine,
        () => subject,
        { parameters, summary, runs },
      ),
      // The legend names the case as designed, not as cut down.
      parameters: { ...parameters, particles: whole.parameters.particles, batchSize: whole.parameters.batchSize },
      summary,
      experiment: 0,
      experimentName: '',
      number: whole.number,
      swept: sweptKeys(design),
      runs,
      summarised: runs,
      failed: failures.length,
      doubt,
      namedOutcomes: [],
      outcome: (outcome) =>
        outcomeColumns({ parameters, runs, series: seriesInMemory(parameters, series) }, [outcome]).columns[0],
      series: seriesInMemory(parameters, series),
    };
  });
  const figure = buildFigure(
    parseFigure({ panels: [{ sources: [{ experiment: 1 }], y: observable, yLabel: observable, band: 'min-max' }] }),
    () => data,
  );
  const cut = subjects.map(({ parameters }) => parameters);
  const fewer = cut.find(({ particles }, k) => particles < chosen[k].parameters.particles);
  const shorter = cut.find(({ endTime }, k) => endTime < chosen[k].parameters.endTime);
  const inSome = (key: 'particles' | 'endTime'): string =>
    cut.some((each, k) => each[key] === chosen[k].parameters[key]) ? ' in some cases' : '';
  const cuts = [
    `at most ${PREVIEW.replicates} replicates`,
    cases.length > chosen.length && `the first ${chosen.length} cases`,
    fewer && `N cut to ${count(fewer.particles)}${inSome('particles')}`,
    shorter && `an end at t = ${shorter.endTime}${inSome('endTime')}`,
  ];
  return { ...figure, notes: [`A quick look, with ${cuts.filter(Boolean).join(', ')}. ${figure.notes.join(' ')}`] };
}
