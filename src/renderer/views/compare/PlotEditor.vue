<script setup lang="ts">
// What the panel plots.
import { computed } from 'vue';
import { inGreek, isBuiltIn, modelOf, observableOf } from '../../../engine';
import { EXPERIMENT, axisText, differingKeys, distinctValues } from '../../../figures/cases/labels';
import { DIVISORS, MEASURES } from '../../../figures/cases/options';
import { THEORIES } from '../../../figures/cases/overlays';
import { KINDS } from '../../../figures/kinds';
import { BANDS } from '../../../figures/kinds/series';
import { PATHS } from '../../../figures/kinds/trajectories';
import type { PanelSpec } from '../../../figures/spec';
import ChipSet from '../../components/ChipSet.vue';
import { changePanel, panel } from '../../state/comparison';
import SpecField from './SpecField.vue';
import { chosen } from './chosen';

const labelled = (keys: string[], label: (key: string) => string): Record<string, string> =>
  Object.fromEntries(keys.map((key) => [key, label(key)]));

const kinds = Object.fromEntries(Object.entries(KINDS).map(([name, { label }]) => [name, label]));
const observables = computed(() =>
  Object.fromEntries(
    chosen.value.flatMap(({ parameters }) =>
      parameters.observables.map((name) => [name, observableOf(parameters, name).label]),
    ),
  ),
);
const fields = computed(() =>
  labelled(
    chosen.value.flatMap(({ parameters }) =>
      isBuiltIn(parameters) ? [] : modelOf(parameters).fields.map(({ name }) => name),
    ),
    inGreek,
  ),
);
const differing = computed(() => differingKeys(chosen.value));
const keys = computed(() => ({ ...labelled(differing.value, axisText), [EXPERIMENT]: 'Experiment' }));
const numbers = computed(() =>
  labelled(
    differing.value.filter((key) => typeof distinctValues(chosen.value, key)[0] === 'number'),
    axisText,
  ),
);
const isLevel = computed(() => panel.value.kind === 'convergence' || panel.value.kind === 'work');
const when = computed(() => (panel.value.at === 'max' || panel.value.at === 'end' ? panel.value.at : 'time'));
const theories = Object.entries(THEORIES).map(([value, label]) => ({
  value: value as PanelSpec['theory'][number],
  label,
}));

const bind = (key: keyof PanelSpec): object => ({
  modelValue: panel.value[key],
  'onUpdate:modelValue': (value: unknown) => changePanel({ [key]: value }),
});
</script>

<template>
  <section class="section">
    <SpecField label="Kind" :choices="kinds" v-bind="bind('kind')" />
    <template v-if="panel.kind === 'trajectories'">
      <SpecField label="Paths" :choices="PATHS" v-bind="bind('paths')" />
      <SpecField
        v-if="Object.keys(fields).length || panel.field"
        label="Field"
        :choices="fields"
        unset="Automatic"
        v-bind="bind('field')"
      />
      <SpecField label="Component" number="1" v-bind="bind('component')" />
    </template>
    <template v-else>
      <SpecField label="Observable" :choices="observables" unset="Automatic" v-bind="bind('y')" />
      <SpecField label="Statistic" :choices="MEASURES" unset="Automatic" v-bind="bind('statistic')" />
      <SpecField label="Divide by" :choices="DIVISORS" v-bind="bind('divide')" />
    </template>
    <template v-if="panel.kind === 'series'">
      <SpecField label="Band" :choices="BANDS" v-bind="bind('band')" />
      <SpecField v-if="panel.band === 'runs'" label="Runs" number="20" v-bind="bind('runs')" />
      <SpecField label="Show one run" check v-bind="bind('highlight')" />
    </template>
    <SpecField
      v-if="panel.kind === 'trajectories' || (panel.kind === 'series' && panel.highlight)"
      label="Replicate"
      number="1"
      v-bind="bind('replicate')"
    />
    <template v-if="isLevel">
      <SpecField
        :label="panel.kind === 'work' ? 'Along' : 'Against'"
        :choices="numbers"
        unset="Automatic"
        v-bind="bind('x')"
      />
      <SpecField
        label="Taken"
        :choices="{ max: 'At its peak', end: 'At the end', time: 'At a time' }"
        :model-value="when"
        @update:model-value="changePanel({ at: $event === 'time' ? 1 : ($event as 'max' | 'end') })"
      />
      <SpecField
        v-if="when === 'time'"
        label="Time"
        number="0"
        :model-value="panel.at"
        @update:model-value="changePanel({ at: ($event ?? 0) as number })"
      />
      <SpecField v-if="panel.kind === 'convergence'" label="Guide slope" number="automatic" v-bind="bind('guide')" />
    </template>
    <SpecField label="Colour by" :choices="keys" unset="Automatic" v-bind="bind('colorBy')" />
    <SpecField label="Line style by" :choices="keys" unset="Automatic" v-bind="bind('styleBy')" />
  </section>
  <section v-if="panel.kind === 'series'" class="section">
    <h2>Theory</h2>
    <ChipSet
      :model-value="panel.theory"
      :choices="theories"
      aria-label="Theory"
      @update:model-value="changePanel({ theory: $event })"
    />
  </section>
</template>
