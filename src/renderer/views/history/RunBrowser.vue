<script setup lang="ts">
// One case's runs, sortable by an observable or an outcome, and the chosen run's parameters.
import { ChartSpline, CircleAlert, CirclePlay } from 'lucide-vue-next';
import { computed, shallowRef, watch } from 'vue';
import type { StoredCase } from '../../../contract/experiments';
import type { RankRequest } from '../../../contract/runs';
import { fieldOf, flatten, isBuiltIn, nameOfOutcome } from '../../../engine';
import { axisText, valueText } from '../../../figures/cases/labels';
import { outcomeText } from '../../../figures/marks/ticks';
import ChoiceInput from '../../components/ChoiceInput.vue';
import IconButton from '../../components/IconButton.vue';
import ParameterList from '../../components/ParameterList.vue';
import SortHeader from '../../components/SortHeader.vue';
import VirtualList from '../../components/VirtualList.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { compare } from '../../state/comparison';
import { watchRun } from '../../state/view';

/** While `live`, the list is not read again for each arrival. */
const { stored, outcomes, live } = defineProps<{ stored: StoredCase; outcomes: string[]; live: boolean }>();

const { observables } = stored.parameters;
const observable = shallowRef(observables[0]);
const at = shallowRef<'last' | 'max'>('last');
const sort = shallowRef<RankRequest['sort']>();
const names = computed(() => outcomes.map((text) => nameOfOutcome(text) ?? text));
const index = shallowRef(0);

const request = computed(() => ({
  experiment: stored.experimentId,
  case: stored.number,
  outcomes: [`${at.value}(${observable.value})`, ...names.value],
  sort: sort.value,
}));
const ranking = useAnswer(
  () => ({ request: request.value, outcomes, runs: live ? stored.runs > 0 : stored.runs }),
  async (asked) => ({ ...(await ask('rankRuns', asked.request)), case: asked.request.case }),
);
watch([observable, at, sort, () => stored.number], () => (index.value = 0));

const orderOf = (column: number): 'ascending' | 'descending' | undefined =>
  sort.value?.column === column ? sort.value.order : undefined;
const sortBy = (column: number): unknown =>
  (sort.value = { column, order: orderOf(column) === 'descending' ? 'ascending' : 'descending' });

const run = computed(() =>
  ranking.value?.replicates.length && ranking.value.case === stored.number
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
    <div class="list" :style="{ '--outcomes': names.length + 1 }">
      <div class="row">
        <ChoiceInput
          v-model="observable"
          class="grow"
          aria-label="Observable of the runs"
          :choices="Object.fromEntries(observables.map((name) => [name, name]))"
        />
        <ChoiceInput
          v-model="at"
          class="grow"
          aria-label="When"
          :choices="{ last: 'at the end', max: 'at its peak' }"
        />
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
          <SortHeader label="Replicate" :order="sort ? undefined : 'ascending'" @sort="sort = undefined" />
          <SortHeader
            v-for="(name, c) in [observable, ...names]"
            :key="c"
            :label="name"
            right
            class="clip"
            :title="name"
            :order="orderOf(c)"
            @sort="sortBy(c)"
          />
        </template>
        <template #default="{ index: k }">
          <span role="gridcell">{{ ranking.value?.replicates[k] }}</span>
          <template v-for="(values, c) in ranking.value?.columns" :key="c">
            <span v-if="!c && Number.isNaN(values[k])" role="gridcell" class="number bad">diverged</span>
            <span v-else role="gridcell" class="number clip">{{ outcomeText(values[k], 5) }}</span>
          </template>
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
  /* A number with its exponent is never cut. The list scrolls instead. */
  --columns: 76px repeat(var(--outcomes), minmax(0, 1fr));
  --least: calc(96px + var(--outcomes) * 100px);
  flex: none;
  width: min(62%, 136px + var(--outcomes) * 112px);
}
.run {
  padding-left: 20px;
}
</style>
