// The cases of the experiments in the panel being edited, and which of them are chosen.
import { computed } from 'vue';
import { gridsOf, valueAt, type Design } from '../../../engine';
import type { Labelled } from '../../../figures/cases/labels';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { panel } from '../../state/figure';
import { experimentById } from '../../state/history';

export interface Candidate extends Labelled {
  number: number;
  swept: string[];
  isChosen: boolean;
}

const ids = computed(() => [...new Set(panel.value.sources.map(({ experiment }) => experiment))]);
const stored = useAnswer(
  () => ids.value,
  async (asked) => (await Promise.all(asked.map((id) => ask('cases', id)))).flat(),
);

/** By experiment. One that has been deleted has none. */
export const candidates = computed(
  () =>
    new Map(
      ids.value.map((id) => {
        const experiment = experimentById(id);
        const swept = experiment ? gridsOf(JSON.parse(experiment.design) as Design).flatMap(Object.keys) : [];
        const sources = panel.value.sources.filter((source) => source.experiment === id);
        const own = (stored.value ?? [])
          .filter(({ experimentId }) => experimentId === id)
          .map(({ number, parameters }): Candidate => ({
            number,
            parameters,
            swept,
            experiment: id,
            experimentName: experiment?.name ?? '',
            isChosen: sources.some(
              ({ cases, where = {} }) =>
                (cases?.includes(number) ?? true) &&
                Object.entries(where).every(([key, value]) => valueAt(parameters, key) === value),
            ),
          }));
        return [id, own];
      }),
    ),
);

export const chosen = computed(() => [...candidates.value.values()].flat().filter(({ isChosen }) => isChosen));
