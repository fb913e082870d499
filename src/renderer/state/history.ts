// The stored experiments and the queue, kept up to date by the main process.
import { computed, shallowReactive, shallowRef } from 'vue';
import type { Experiment, Progress } from '../../contract/experiments';
import type { Requests } from '../../contract/requests';
import { plural, wordsOf, type Design, type Labels } from '../../engine';
import { withOutcomesKept } from '../../figures/kept-outcomes';
import { ask, bridge } from './bridge';
import { figureDocument } from './figure';
import { keepNow, keepSoon } from './keeping';
import { complain, notify } from './notices';
import { session } from './session';
import { view } from './view';

const FOREIGN_POLL_MILLISECONDS = 2000;

export const experiments = shallowRef<Experiment[]>([]);
export const queue = shallowRef<Progress[]>(session.queue);
export const selectedId = shallowRef<number>();

const byId = computed(() => new Map(experiments.value.map((experiment) => [experiment.id, experiment])));

/** With its count of runs as the queue knows it, which is the fresher. */
export function experimentById(id: number | undefined): Experiment | undefined {
  const stored = id === undefined ? undefined : byId.value.get(id);
  const progress = queue.value.find((entry) => entry.id === id);
  return stored && progress ? { ...stored, runs: Math.max(stored.runs, progress.runs) } : stored;
}

/** Changes whenever what is shown of these experiments would. */
export function revisionOf(ids: number[]): string {
  return ids
    .map(experimentById)
    .map((experiment) =>
      [experiment?.runs, experiment?.status, experiment?.name, experiment?.trashed, outcomesOf(experiment)].join(),
    )
    .join();
}

export function titleOf({ id, name }: Pick<Experiment, 'id' | 'name'>): string {
  return name || `Experiment ${id}`;
}

export function isActive({ status }: Experiment): boolean {
  return status === 'running' || status === 'queued' || status === 'submitted';
}

let latest = Promise.resolve();
let waiting = false;

/** Requests that pile up behind one are served by a single more. */
export function refreshHistory(): Promise<void> {
  if (waiting) return latest;
  waiting = true;
  latest = latest
    .then(async () => {
      waiting = false;
      experiments.value = JSON.parse(await ask('history')) as Experiment[];
    })
    .catch(complain);
  return latest;
}

export async function annotate(id: number, change: Parameters<Requests['annotate']>[1]): Promise<void> {
  const [before, after] = [outcomesOf(experimentById(id)), change.outcomes];
  await ask('annotate', id, change);
  if (after)
    figureDocument.amend(({ spec, saved, name }) => ({
      name,
      spec: withOutcomesKept(spec, id, before, after),
      saved: saved && { ...saved, spec: withOutcomesKept(saved.spec, id, before, after) },
    }));
  await refreshHistory();
}

type Typed = Partial<Record<keyof Labels, string>>;

/** Labels as they are being typed, which a refresh of the history must not undo. */
const typedLabels = shallowReactive(new Map<number, Typed>());

export function labelText(experiment: Experiment, key: keyof Labels): string {
  return typedLabels.get(experiment.id)?.[key] ?? [experiment[key]].flat().join(', ');
}

export function typeLabel(id: number, key: keyof Labels, { target }: Event): void {
  const text = (target as HTMLInputElement).value;
  typedLabels.set(id, { ...typedLabels.get(id), [key]: text });
  keepSoon(`${key} ${id}`, () => annotate(id, { [key]: key === 'tags' ? wordsOf(text) : text }));
}

/** The text stays in its field until it is stored. */
export async function leaveLabel(id: number, key: keyof Labels): Promise<void> {
  await keepNow();
  const [typed, stored] = [typedLabels.get(id)?.[key], experimentById(id)?.[key]];
  if (String(key === 'tags' ? [...new Set(wordsOf(typed ?? ''))] : typed) === String(stored))
    typedLabels.set(id, { ...typedLabels.get(id), [key]: undefined });
}

export function offerToResume(ids: number[]): void {
  const left = ids.filter((id) => experimentById(id)?.status === 'interrupted' && !experimentById(id)?.trashed);
  if (!left.length) return;
  const take = (): unknown => Promise.all(left.map((id) => ask('resume', id, 0)));
  notify({
    text: `${plural(left.length, 'experiment')} had not finished when the program ended.`,
    offer: { label: 'Resume', take },
  });
}

export async function moveToTrash(experiment: Experiment): Promise<void> {
  await annotate(experiment.id, { trashed: true });
  notify({
    text: `Moved “${titleOf(experiment)}” to the trash.`,
    undo: () => annotate(experiment.id, { trashed: false }),
  });
}

export async function showExperiment(id: number): Promise<void> {
  await refreshHistory();
  selectedId.value = id;
  view.value = 'history';
}

/** The case that History was last asked to open. */
export const openedCase = shallowRef<{ experiment: number; case: number }>();

export async function showCase(experiment: number, number: number): Promise<void> {
  await showExperiment(experiment);
  openedCase.value = { experiment, case: number };
}

export function outcomesOf(experiment: Experiment | undefined): string[] {
  return (experiment && (JSON.parse(experiment.design) as Design).outcomes) ?? [];
}

bridge.on('queue', (progress) => (queue.value = progress));
bridge.on('history', refreshHistory);

// A command that is killed writes nothing, so only looking shows that it is gone.
setInterval(() => {
  if (
    experiments.value.some(
      ({ id, status }) => (status === 'running' || status === 'queued') && !queue.value.some((own) => own.id === id),
    )
  )
    void refreshHistory();
}, FOREIGN_POLL_MILLISECONDS);
