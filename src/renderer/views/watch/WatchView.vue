<script setup lang="ts">
import { CircleAlert, CirclePlay, History, Hourglass } from 'lucide-vue-next';
import { computed, shallowRef, watch } from 'vue';
import type { Replay, RunName } from '../../../contract/runs';
import { clipped, count, runsOf } from '../../../engine';
import { caseText, tellingKeys } from '../../../figures/cases/labels';
import EmptyState from '../../components/EmptyState.vue';
import ExperimentPicker from '../../components/ExperimentPicker.vue';
import NumberInput from '../../components/NumberInput.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { experimentById, titleOf } from '../../state/history';
import { watchRun, watched } from '../../state/session';
import { errorText, wholeNumberIn } from '../../state/words';
import RunPlayer from './RunPlayer.vue';

const experiment = computed(() => experimentById(watched.value?.experiment));
const cases = useAnswer(
  () => experiment.value && { id: experiment.value.id, runs: experiment.value.plannedRuns },
  ({ id }) => ask('cases', id),
);
const colorBy = shallowRef<string>();
watch(
  () => watched.value?.experiment,
  () => (colorBy.value = undefined),
  { flush: 'sync' },
);

const request = computed(() => watched.value && { ...watched.value, colorBy: colorBy.value });
const nameOf = (run?: RunName): string => JSON.stringify([run?.experiment, run?.case, run?.replicate]);
// A replay that is no longer wanted is not waited for.
watch(
  () => JSON.stringify(request.value),
  () => ask('stopReplay'),
  { flush: 'sync' },
);

let latest: { run: RunName; replay: Replay } | undefined;
const answer = useAnswer(
  () => request.value,
  async ({ colorBy: text, ...run }): Promise<NonNullable<typeof latest> & { colorError?: string }> => {
    try {
      return (latest = { run, replay: await ask('replay', { ...run, colorBy: text }) });
    } catch (error) {
      if (!latest || nameOf(latest.run) !== nameOf(run)) throw error;
      return { ...latest, colorError: errorText(error) };
    }
  },
);

/** Never the run before, under this one's name. */
const played = computed(() => (nameOf(answer.value?.run) === nameOf(watched.value) ? answer.value : undefined));

const choices = computed(() => {
  const labelled = (cases.value ?? []).map((stored) => ({ ...stored, experiment: 0, experimentName: '', swept: [] }));
  const keys = tellingKeys(labelled);
  return labelled.map((stored) => ({
    number: stored.number,
    runs: runsOf(stored.parameters),
    label: [`Case ${stored.number}`, caseText(stored, keys)].filter(Boolean).join(': '),
  }));
});
const runsIn = (number: number): number => choices.value[number - 1]?.runs ?? 1;

const typed = shallowRef<unknown>();
const mistake = shallowRef('');
watch(watched, (run) => ([typed.value, mistake.value] = [run?.replicate, '']), { immediate: true });

function choose(number: number, replicate: unknown): void {
  try {
    typed.value = replicate;
    if (watched.value)
      watched.value = { ...watched.value, case: number, replicate: wholeNumberIn('', replicate, runsIn(number)) };
  } catch (error) {
    mistake.value = errorText(error);
  }
}

function chooseCase({ target }: Event): void {
  const number = Number((target as HTMLSelectElement).value);
  choose(number, Math.min(watched.value?.replicate ?? 1, runsIn(number)));
}
</script>

<template>
  <div class="view">
    <header class="toolbar">
      <h1>Watch</h1>
      <PopoverMenu :label="experiment ? clipped(titleOf(experiment), 50) : 'Choose an experiment'" :icon="History"
        ><ExperimentPicker @pick="watchRun({ experiment: $event, case: 1, replicate: 1 })"
      /></PopoverMenu>
      <template v-if="watched">
        <select aria-label="Case" :value="watched.case" @change="chooseCase">
          <option v-for="{ number, label } in choices" :key="number" :value="number">{{ label }}</option>
        </select>
        <label class="row"
          >Replicate
          <NumberInput
            class="replicate"
            whole
            :model-value="typed"
            :aria-invalid="mistake !== ''"
            @update:model-value="choose(watched.case, $event)"
        /></label>
        <span class="muted">of {{ count(runsIn(watched.case)) }}</span>
        <span v-if="mistake" class="small bad clip" role="alert">{{ mistake }}</span>
        <span class="grow number muted" role="status">{{
          answer.loading ? 'Replaying…' : played ? `Replayed from seed ${played.replay.parameters.seed}` : ''
        }}</span>
        <button v-if="answer.loading" @click="ask('stopReplay')">Stop</button>
      </template>
    </header>
    <RunPlayer v-if="played" :key="nameOf(played.run)" v-model:color-by="colorBy" v-bind="played" />
    <EmptyState
      v-else-if="answer.error && !answer.loading"
      :icon="CircleAlert"
      title="This run is not replayed"
      :text="answer.error"
    />
    <EmptyState
      v-else-if="watched"
      :icon="Hourglass"
      title="Replaying from the seed…"
      text="It takes as long as the run did."
    />
    <EmptyState
      v-else
      :icon="CirclePlay"
      title="Watch any stored run"
      text="Choose an experiment above, or a run under “Cases and runs” in the History. It is replayed from its seed, beside the full system."
    />
  </div>
</template>

<style scoped>
h1 {
  margin-right: 8px;
}
.replicate {
  width: 84px;
}
</style>
