<script setup lang="ts">
import { ChartSpline, Hourglass } from 'lucide-vue-next';
import { useLocalStorage } from '@vueuse/core';
import { computed } from 'vue';
import type { Experiment, StoredCase } from '../../../contract/experiments';
import { fieldOf, isNumeric, observableOf, sweptKeys, valueAt, type Design } from '../../../engine';
import { BANDS } from '../../../figures/cases/options';
import { KINDS } from '../../../figures/kinds';
import type { FigureInput, PanelSpec } from '../../../figures/spec';
import ChoiceInput from '../../components/ChoiceInput.vue';
import EmptyState from '../../components/EmptyState.vue';
import ExportMenu from '../../components/ExportMenu.vue';
import FigureFrame from '../../components/FigureFrame.vue';
import OutcomeChoice from '../../components/OutcomeChoice.vue';
import TextInput from '../../components/TextInput.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { compare } from '../../state/comparison';
import { isActive, outcomesOf, revisionOf, titleOf } from '../../state/history';
import { announceSaved } from '../../state/notices';

const { experiment, cases } = defineProps<{ experiment: Experiment; cases: StoredCase[] }>();

const MOST_CASES = KINDS.series.mostCases;
const TABLES = { summary: 'Statistics as CSV…', runs: 'Every run as CSV…' } as const;

const [{ parameters }] = cases;
const { observables } = parameters;
const choices = Object.fromEntries(observables.map((name) => [name, observableOf(parameters, name).label]));
const swept = sweptKeys(JSON.parse(experiment.design) as Design).filter(
  (key) => new Set(cases.map((stored) => JSON.stringify(valueAt(stored.parameters, key)))).size > 1,
);
const isPlane = swept.length === 2 && swept.every((key) => isNumeric(fieldOf(key)));
const SERIES = { series: 'Over time' };
const kinds = swept.length === 2 && (isPlane ? { map: 'Map', ...SERIES } : { ...SERIES, map: 'Map' });
const look = useLocalStorage<Partial<PanelSpec>>(
  `chart ${experiment.uuid}`,
  { kind: isPlane ? 'map' : 'series', y: observables[0], band: '5-95' },
  { shallow: true, writeDefaults: false },
);
const isMap = computed(() => look.value.kind === 'map');
const named = computed(() => outcomesOf(experiment));
const source = computed(() => ({
  experiment: experiment.id,
  cases: cases.length > MOST_CASES && !isMap.value ? cases.slice(0, MOST_CASES).map(({ number }) => number) : undefined,
}));
const spec = computed((): FigureInput => ({ size: 'double', panels: [{ ...look.value, sources: [source.value] }] }));
const figure = useAnswer(
  () => (experiment.runs ? { spec: spec.value, revision: revisionOf([experiment.id]) } : undefined),
  (asked) => ask('figure', asked.spec),
  () => look.value.kind,
);

const adjust = (change: Partial<PanelSpec>): unknown => (look.value = { ...look.value, ...change });
</script>

<template>
  <div class="row">
    <ChoiceInput
      v-if="kinds"
      :model-value="look.kind"
      aria-label="Kind of chart"
      :choices="kinds"
      @update:model-value="
        adjust({ kind: $event, xRange: undefined, yRange: undefined, yScale: undefined, hidden: [] })
      "
    />
    <template v-if="isMap">
      <TextInput
        :model-value="look.outcome"
        class="grow"
        aria-label="Outcome"
        :placeholder="named[0] ?? `last(${observables[0]})`"
        @update:model-value="adjust({ outcome: $event })"
      />
      <OutcomeChoice
        class="choice"
        :observables="observables"
        :named="named"
        @pick="(_, outcome) => adjust({ outcome })"
      />
    </template>
    <template v-else>
      <ChoiceInput
        :model-value="look.y"
        aria-label="Observable"
        :choices="choices"
        @update:model-value="adjust({ y: $event, yScale: undefined, yRange: undefined })"
      />
      <ChoiceInput
        :model-value="look.band"
        class="band"
        aria-label="Band"
        :choices="BANDS"
        @update:model-value="adjust({ band: $event })"
      />
      <button
        :aria-pressed="figure.value?.panels[0].y.log ?? false"
        @click="adjust({ yScale: figure.value?.panels[0].y.log ? 'linear' : 'log', yRange: undefined })"
      >
        Log
      </button>
      <span class="grow clip small muted">{{ source.cases ? `The first ${MOST_CASES} cases` : '' }}</span>
    </template>
    <button title="Add these cases to the figure in Compare" @click="compare(source, look)">
      <ChartSpline />Add to Compare
    </button>
    <ExportMenu :spec="spec" :name="titleOf(experiment)" :disabled="!experiment.runs">
      <h2>Tables</h2>
      <button
        v-for="(label, table) in TABLES"
        :key="table"
        class="item"
        @click="announceSaved(ask('exportTable', { experiments: [experiment.id], table }, 'csv'))"
      >
        {{ label }}
      </button>
    </ExportMenu>
  </div>
  <FigureFrame v-if="experiment.runs" :answer="figure" adjustable @adjust="adjust" />
  <EmptyState
    v-else
    :icon="Hourglass"
    title="No runs yet"
    :text="isActive(experiment) ? 'The chart fills in as they arrive.' : 'Resume the experiment to run them.'"
  />
</template>

<style scoped>
.choice {
  flex: none;
  width: 132px;
}
.band {
  width: 110px;
}
</style>
