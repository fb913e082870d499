<script setup lang="ts">
import { CircleAlert, CirclePlay, History, Hourglass } from 'lucide-vue-next';
import { computed } from 'vue';
import { count, runsOf } from '../../../engine';
import { caseText, tellingKeys } from '../../../figures/cases/labels';
import EmptyState from '../../components/EmptyState.vue';
import ExperimentPicker from '../../components/ExperimentPicker.vue';
import NumberInput from '../../components/NumberInput.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { experimentById, titleOf } from '../../state/history';
import { watchRun, watched } from '../../state/session';
import RunPlayer from './RunPlayer.vue';

const experiment = computed(() => experimentById(watched.value?.experiment));
const cases = useAnswer(
  () => experiment.value && { id: experiment.value.id, runs: experiment.value.plannedRuns },
  ({ id }) => ask('cases', id),
);
const played = useAnswer(
  () => watched.value,
  async (run) => ({ run, replay: await ask('replay', run) }),
);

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

function choose(number: number, replicate: unknown): void {
  if (watched.value && Number.isInteger(replicate) && Number(replicate) > 0)
    watched.value = { ...watched.value, case: number, replicate: Number(replicate) };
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
      <PopoverMenu :label="experiment ? titleOf(experiment).slice(0, 50) : 'Choose an experiment'" :icon="History"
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
            :model-value="watched.replicate"
            @update:model-value="choose(watched.case, $event)"
        /></label>
        <span class="muted">of {{ count(runsIn(watched.case)) }}</span>
        <span class="grow number muted" role="status">{{
          played.loading
            ? 'Replaying…'
            : played.value
              ? `Replayed from seed ${played.value.replay.parameters.seed}`
              : ''
        }}</span>
      </template>
    </header>
    <RunPlayer v-if="played.value" :run="played.value.run" :replay="played.value.replay" />
    <EmptyState v-else-if="played.error" :icon="CircleAlert" title="This run cannot be replayed" :text="played.error" />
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
