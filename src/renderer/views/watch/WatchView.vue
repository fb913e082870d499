<script setup lang="ts">
import { CircleAlert, CirclePlay, History, Hourglass } from 'lucide-vue-next';
import { computed, shallowRef, watch } from 'vue';
import type { Replay, ReplayRequest, RunName } from '../../../contract/runs';
import { clipped, count, runsOf } from '../../../engine';
import { caseText, tellingKeys } from '../../../figures/cases/labels';
import { specOfView } from '../../../figures/movie';
import type { ViewOptions } from '../../../figures/view/options';
import { expressionsOf, viewOf } from '../../../figures/view/view';
import EmptyState from '../../components/EmptyState.vue';
import ExperimentPicker from '../../components/ExperimentPicker.vue';
import NumberInput from '../../components/NumberInput.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { experimentById, titleOf } from '../../state/history';
import { watchRun, watched } from '../../state/view';
import { errorText, wholeNumberIn } from '../../state/words';
import RunPlayer from './RunPlayer.vue';

const FIRST_VIEW: ViewOptions = { view: 'auto', batches: true, withReference: true };

const experiment = computed(() => experimentById(watched.value?.experiment));
const cases = useAnswer(
  () => experiment.value && { id: experiment.value.id, runs: experiment.value.plannedRuns },
  ({ id }) => ask('cases', id),
);
/** As the user has it. What is on the screen is the latest of these that could be drawn. */
const options = shallowRef(FIRST_VIEW);
watch(
  () => watched.value?.experiment,
  () => (options.value = FIRST_VIEW),
  { flush: 'sync' },
);

const parameters = computed(
  () =>
    cases.value?.find(
      ({ experimentId, number }) => experimentId === watched.value?.experiment && number === watched.value.case,
    )?.parameters,
);
const wanted = computed(() => {
  try {
    specOfView(options.value);
    return { expressions: parameters.value && expressionsOf(viewOf(options.value, parameters.value)) };
  } catch (error) {
    return { error: errorText(error) };
  }
});

/** Counts the times that a replay was asked for again. */
const attempts = shallowRef(0);
const request = computed<(ReplayRequest & { attempt: number }) | undefined>((before) => {
  const { expressions = before?.expressions } = wanted.value;
  return (
    watched.value && parameters.value && { ...watched.value, expressions: expressions ?? [], attempt: attempts.value }
  );
});
const nameOf = (run?: RunName): string => JSON.stringify([run?.experiment, run?.case, run?.replicate]);
// A replay that is no longer wanted is not waited for.
watch(
  () => JSON.stringify(request.value),
  () => ask('stopReplay'),
  { flush: 'sync' },
);

const answer = useAnswer(
  () => request.value,
  async ({ experiment: id, case: number, replicate, expressions }) => {
    const run = { experiment: id, case: number, replicate };
    return { run, expressions, replay: await ask('replay', { ...run, expressions }) };
  },
);

const drawable = computed<{ run: RunName; replay: Replay; shown: ViewOptions } | undefined>((before) => {
  const fits = answer.value && JSON.stringify(answer.value.expressions) === JSON.stringify(wanted.value.expressions);
  return answer.value && fits ? { run: answer.value.run, replay: answer.value.replay, shown: options.value } : before;
});

/** Never the run before, under this one's name. */
const played = computed(() => (nameOf(drawable.value?.run) === nameOf(watched.value) ? drawable.value : undefined));
const failure = computed(() => wanted.value.error ?? (answer.loading ? undefined : (answer.error ?? cases.error)));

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
        <button v-else-if="answer.error" @click="attempts++">Replay again</button>
      </template>
    </header>
    <RunPlayer v-if="played" :key="nameOf(played.run)" v-model="options" v-bind="played" :mistake="failure" />
    <EmptyState v-else-if="failure" :icon="CircleAlert" title="This run is not replayed" :text="failure">
      <button v-if="options !== FIRST_VIEW" @click="options = FIRST_VIEW">Use the usual view</button>
    </EmptyState>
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
