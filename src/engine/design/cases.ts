// From an experiment file to its cases.
import { quote, refuse } from '../base/errors';
import { LIMITS } from '../base/limits';
import { valueAt, withValue } from '../base/paths';
import type { State } from '../base/state';
import { STREAM_VERSION } from '../base/stream';
import { count } from '../base/text';
import { KERNELS, checkKernel, completeKernel, type Kernel } from '../cucker-smale/kernels';
import { KERNEL_DEFAULTS, type KernelValues } from '../cucker-smale/kernels/types';
import { flockFromRows } from '../cucker-smale/parameters';
import { checkCase } from './checks';
import { JSON_SCHEMA } from './fields';
import { runsOf, withSummation, type Parameters } from './parameters';
import { designSchema, type Design, type Reading } from './schema';
import { checkSweepShape, combinationsOf, readSweep, sweptKeys, type Combination } from './sweep';
import { validate } from './validate';

/** What a run needs besides its replicate number. */
export interface Subject {
  parameters: Parameters;
  /** The stream version, which fixes its bits. */
  stream: number;
  /** The state of `initial.file`. */
  given?: State;
}

export interface Case extends Subject {
  /** From 1. */
  number: number;
}

export interface Plan {
  /** With every default written out, and without `copies`. */
  design: Design;
  cases: Case[];
}

/** Reads the table that `initial.file` names. */
export type StateReader = (reading: Reading & { file: string }) => State;

export function parseDesign(input: unknown): Design {
  checkSweepShape(valueAt(input, 'sweep'));
  const design = validate(designSchema, JSON_SCHEMA, input);
  return {
    ...design,
    observables: [...new Set(design.observables)],
    tags: [...new Set(design.tags)],
    sweep: readSweep(design),
  };
}

export function readingOf({ file, columns, frame, frameRate }: Reading): Reading {
  return { file, columns, frame, frameRate };
}

export function readingKey(reading: Reading): string {
  return JSON.stringify(readingOf({ ...reading, frameRate: reading.frameRate ?? 1 }));
}

function copiedState(design: Design, reading: Reading): State | undefined {
  const rows = design.copies?.find((copy) => readingKey(copy) === readingKey(reading))?.rows;
  if (!rows) return undefined;
  const width = rows[0].length;
  const bad =
    width % 2 || width === 0 || width > 2 * LIMITS.dimension ? 0 : rows.findIndex((row) => row.length !== width);
  if (bad >= 0)
    refuse(
      'copies.rows',
      `row ${bad + 1} has ${rows[bad].length} numbers. Every row needs d positions and d velocities, with d up to ${LIMITS.dimension}.`,
    );
  return flockFromRows(rows);
}

/** The kernel with the keys that some case reads. A key that none reads is a mistake, not a no-op. */
function writtenKernel(design: Design, combinations: Combination[]): Kernel {
  const read = new Set(
    [design, ...combinations]
      .slice(sweptKeys(design).includes('model.kernel.type') ? 1 : 0)
      .flatMap(({ model }) => KERNELS[model.kernel.type].keys),
  );
  const written: Kernel = { ...design.model.kernel };
  for (const key of Object.keys(KERNEL_DEFAULTS) as (keyof KernelValues)[]) {
    const unread = read.has(key)
      ? undefined
      : combinations.find(({ model }) => model.kernel[key] !== undefined)?.model.kernel;
    if (unread)
      refuse(
        `model.kernel.${key}`,
        `${quote(unread[key])} means nothing to the ${unread.type} kernel, which takes ${KERNELS[unread.type].keys.join(', ')} and floor. Remove it, or change the type.`,
      );
    if (read.has(key)) Object.assign(written, { [key]: written[key] ?? KERNEL_DEFAULTS[key] });
  }
  return written;
}

function writtenOut(design: Design, kernel: Kernel, [first]: Case[]): Design {
  const written = withValue(
    withValue(withValue(design, 'copies', undefined), '$schema', undefined),
    'model.kernel',
    kernel,
  );
  // Left out, dt follows a swept tau, which no single number could say.
  if (!sweptKeys(design).includes('tau')) written.dt ??= design.tau;
  const sized =
    first.given && design.initial.file !== undefined
      ? { particles: first.given.particles, dimension: first.given.dimension }
      : {};
  return designSchema.parse({ ...written, ...sized });
}

const noFiles: StateReader = ({ file }) =>
  refuse('initial.file', `${quote(file)} cannot be read from here. Give its rows in copies, or pass a reader.`);

/** Checks an experiment file and expands its sweep. Throws `InputError`. */
export function planExperiment(input: unknown, readState: StateReader = noFiles): Plan {
  const design = parseDesign(input);
  const combinations = combinationsOf(design);
  const kernel = writtenKernel(design, combinations);
  const states = new Map<string, State>();
  const checkedKernels = new Set<string>();

  const givenState = ({ file, ...rest }: Reading): State | undefined => {
    if (file === undefined) return undefined;
    const fixed = sweptKeys(design).find((key) => key === 'particles' || key === 'dimension');
    if (fixed)
      refuse(`sweep.${fixed}`, `cannot be swept, because initial.file ${quote(file)} sets it. Remove one of the two.`);
    const reading = { ...readingOf(rest), file };
    const key = readingKey(reading);
    if (!states.has(key)) states.set(key, copiedState(design, reading) ?? readState(reading));
    return states.get(key);
  };

  const cases = combinations.map((combination, index): Case => {
    const model = { ...combination.model, kernel: completeKernel(combination.model.kernel) };
    if (!checkedKernels.has(JSON.stringify(model.kernel))) checkKernel(model.kernel);
    checkedKernels.add(JSON.stringify(model.kernel));
    const given = givenState(combination.initial);
    const { particles, dimension } = given ?? combination;
    const direct: Parameters = {
      ...combination,
      model,
      particles,
      dimension,
      dt: combination.dt ?? combination.tau,
      summation: 'direct',
    };
    checkCase(direct);
    const parameters = withSummation(direct, combination.summation);
    if (parameters !== direct) checkCase(parameters);
    return { number: index + 1, parameters, stream: STREAM_VERSION, ...(given && { given }) };
  });

  const runs = cases.reduce((sum, { parameters }) => sum + runsOf(parameters), 0);
  if (runs > LIMITS.runs)
    refuse(
      'replicates',
      `${design.replicates} makes ${count(runs)} runs, and the limit is ${count(LIMITS.runs)}. Reduce replicates or the sweep.`,
    );
  return { design: writtenOut(design, kernel, cases), cases };
}
