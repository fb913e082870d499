<script setup lang="ts">
// One case's runs, sortable by an observable, and the chosen run's parameters.
import { ChartSpline, CircleAlert, CirclePlay } from 'lucide-vue-next';
import { computed, shallowRef, watch } from 'vue';
import type { StoredCase } from '../../../contract/experiments';
import type { RankRequest } from '../../../contract/runs';
import { fieldOf, flatten, isBuiltIn } from '../../../engine';
import { axisText, valueText } from '../../../figures/cases/labels';
import { numberLabel } from '../../../figures/marks/ticks';
import ChoiceInput from '../../components/ChoiceInput.vue';
import IconButton from '../../components/IconButton.vue';
import ParameterList from '../../components/ParameterList.vue';
import SortHeader from '../../components/SortHeader.vue';
import VirtualList from '../../components/VirtualList.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { compare } from '../../state/comparison';
import { watchRun } from '../../state/session';

/** While `live`, the list is not read again for each arrival. */
const { stored, live } = defineProps<{ stored: StoredCase; live: boolean }>();

const { observables } = stored.parameters;
const observable = shallowRef(observables[0]);
const at = shallowRef<RankRequest['at']>('end');
const order = shallowRef<RankRequest['order']>('replicate');
const index = shallowRef(0);

const request = computed(() => ({
  experiment: stored.experimentId,
  case: stored.number,
  observable: observable.value,
  at: at.value,
  order: order.value,
}));
const ranking = useAnswer(
  () => ({ request: request.value, runs: live ? stored.runs > 0 : stored.runs }),
  (asked) => ask('rankRuns', asked.request),
);
watch([observable, at, order], () => (index.value = 0));

const run = computed(() =>
  ranking.value?.replicates.length
    ? { experiment: stored.experimentId, case: stored.number, replicate: ranking.value.replicates[index.value] }
    : undefined,
);
const failure = useAnswer(
  () => run.value,
  (name) => ask('failureOf', name),
);

const rows = computed(() => {
  const { seed, ...others } = flatten(stored.parameters);
  const drawn = stored.parameters.initial.file === undefined || !isBuiltIn(stored.parameters);
  const shown = Object.entries(others).filter(
    ([key]) => fieldOf(key) && (drawn || !/^initial\.(distribution|seed|\w+Scale|perReplicate)/.test(key)),
  );
  return [['seed', seed] as const, ...shown].map(([key, value]): [string, string] => [
    axisText(key),
    /seed$/.test(key) ? String(value) : valueText(key, value),
  ]);
});
</script>

<template>
  <div class="split">
    <div class="list">
      <div class="row">
        <ChoiceInput
          v-model="observable"
          class="grow"
          aria-label="Observable of the runs"
          :choices="Object.fromEntries(observables.map((name) => [name, name]))"
        />
        <ChoiceInput v-model="at" class="grow" aria-label="When" :choices="{ end: 'at the end', max: 'at its peak' }" />
      </div>
      <VirtualList
        label="Runs"
        :length="ranking.value?.replicates.length ?? 0"
        :row-height="26"
        :selected="index"
        @select="index = $event"
        @activate="run && watchRun(run)"
      >
        <template #head>
          <SortHeader
            label="Replicate"
            :order="order === 'replicate' ? 'ascending' : undefined"
            @sort="order = 'replicate'"
          />
          <SortHeader
            :label="observable"
            right
            :order="order === 'replicate' ? undefined : order"
            @sort="order = order === 'descending' ? 'ascending' : 'descending'"
          />
        </template>
        <template #default="{ index: k }">
          <span role="gridcell">{{ ranking.value?.replicates[k] }}</span>
          <span v-if="Number.isNaN(ranking.value?.values[k])" role="gridcell" class="number bad">diverged</span>
          <span v-else role="gridcell" class="number">{{ numberLabel(ranking.value?.values[k] ?? NaN, 5) }}</span>
        </template>
      </VirtualList>
    </div>
    <section v-if="run" class="run grow" aria-label="Run">
      <div class="row">
        <h3 class="grow clip">Case {{ run.case }}, replicate {{ run.replicate }}</h3>
        <IconButton
          :icon="ChartSpline"
          label="Add this case to Compare"
          @click="compare({ experiment: run.experiment, cases: [run.case] }, { y: observable })"
        />
        <button class="primary" @click="watchRun(run)"><CirclePlay />Watch this run</button>
      </div>
      <p v-if="failure.value" class="message bad">
        <CircleAlert />Diverged by t = {{ failure.value.t }}. {{ failure.value.cause }}
      </p>
      <div class="scroll" tabindex="0" role="group" aria-label="Parameters"><ParameterList :rows="rows" /></div>
    </section>
    <p v-else class="muted run">
      {{ ranking.error ?? (ranking.loading ? 'Reading the runs…' : 'This case has no runs yet.') }}
    </p>
  </div>
</template>

<style scoped>
.list,
.run {
  display: flex;
  flex-direction: column;
  gap: 6px;
}
.list {
  --columns: 1fr 1.3fr;
  flex: none;
  width: 240px;
}
.run {
  padding-left: 20px;
}
</style>
