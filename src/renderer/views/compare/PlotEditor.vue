<script setup lang="ts">
// What the panel plots.
import { computed } from 'vue';
import { inGreek, isBuiltIn, modelOf, observableOf, symbolOf } from '../../../engine';
import { pointsIn } from '../../../figures/cases/known';
import { EXPERIMENT, axisText, differingKeys, distinctValues, valueText } from '../../../figures/cases/labels';
import { BANDS, DIVISORS, MEASURES } from '../../../figures/cases/options';
import { THEORIES } from '../../../figures/cases/overlays';
import { KINDS } from '../../../figures/kinds';
import { PATHS } from '../../../figures/kinds/trajectories';
import { whyUnused, type PanelSpec } from '../../../figures/spec';
import ChipSet from '../../components/ChipSet.vue';
import FieldRow from '../../components/FieldRow.vue';
import OutcomeChoice from '../../components/OutcomeChoice.vue';
import { changePanel, panel, panelIndex } from '../../state/comparison';
import { experimentById, outcomesOf } from '../../state/history';
import SpecField from './SpecField.vue';
import { candidates, chosen } from './chosen';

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
const candidatesOfPanel = computed(() => [...candidates.value.values()].flat());
const differing = computed(() => differingKeys(chosen.value));
const keys = computed(() => ({ ...labelled(differing.value, axisText), [EXPERIMENT]: 'Experiment' }));
const numbers = computed(() =>
  labelled(
    differing.value.filter((key) => typeof distinctValues(chosen.value, key)[0] === 'number'),
    axisText,
  ),
);
const isLevel = computed(() => panel.value.kind === 'convergence' || panel.value.kind === 'work');
const when = computed(() => (typeof panel.value.at === 'number' ? 'time' : (panel.value.at ?? 'max')));
const named = computed(() => [
  ...new Set(panel.value.sources.flatMap(({ experiment }) => outcomesOf(experimentById(experiment)))),
]);
const subtracted = computed(() =>
  Object.fromEntries(
    differingKeys(candidatesOfPanel.value).flatMap((key) => {
      const values = distinctValues(candidatesOfPanel.value, key).filter((value) => typeof value !== 'object');
      return values.map((value) => [`${key}=${String(value)}`, `${symbolOf(key)} = ${valueText(key, value)}`]);
    }),
  ),
);

/** Whether the option is the kind's, and does something beside the others. */
const has = (key: string): boolean => key in KINDS[panel.value.kind].options.shape && !whyUnused(key, panel.value);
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
    <SpecField v-if="has('y')" label="Observable" :choices="observables" unset="Automatic" v-bind="bind('y')" />
    <template v-if="has('outcome')">
      <SpecField
        label="Outcome"
        formula
        :unset="named[0] ?? `last(${Object.keys(observables)[0] ?? 'y'})`"
        v-bind="bind('outcome')"
      />
      <FieldRow v-slot="{ control }" label="Ready-made">
        <OutcomeChoice
          :observables="Object.keys(observables)"
          :named="named"
          v-bind="control"
          @pick="(_, outcome) => changePanel({ outcome })"
        />
      </FieldRow>
    </template>
    <SpecField v-if="has('of')" label="Of particles" formula unset="as in norm(v)" v-bind="bind('of')" />
    <SpecField
      v-if="has('statistic')"
      label="Statistic"
      :choices="MEASURES"
      unset="Automatic"
      v-bind="bind('statistic')"
    />
    <SpecField v-if="has('minus')" label="Minus" :choices="subtracted" unset="Nothing" v-bind="bind('minus')" />
    <SpecField v-if="has('divide')" label="Divide by" :choices="DIVISORS" v-bind="bind('divide')" />
    <template v-if="panel.kind === 'series' && !panel.minus">
      <SpecField label="Band" :choices="BANDS" v-bind="bind('band')" />
      <SpecField v-if="has('runs')" label="Runs" number="20" v-bind="bind('runs')" />
      <SpecField label="Show one run" check v-bind="bind('highlight')" />
    </template>
    <SpecField v-if="has('replicate')" label="Replicate" number="1" v-bind="bind('replicate')" />
    <template v-if="panel.kind === 'map' || panel.kind === 'outcome'">
      <SpecField label="Against" :choices="keys" unset="Automatic" v-bind="bind('x')" />
      <SpecField v-if="has('by')" label="And against" :choices="keys" unset="Automatic" v-bind="bind('by')" />
    </template>
    <SpecField
      v-if="has('contour')"
      :key="panelIndex"
      label="Level lines"
      list
      unset="as in 0.5"
      :model-value="panel.contour"
      @update:model-value="changePanel({ contour: ($event ?? []) as number[] })"
    />
    <SpecField v-if="panel.kind === 'histogram' && panel.of" label="Time" number="the end" v-bind="bind('at')" />
    <SpecField v-if="has('bins')" label="Bins" number="automatic" v-bind="bind('bins')" />
    <SpecField
      v-if="has('curve')"
      :label="{ map: 'Boundary', histogram: 'Density' }[panel.kind as string] ?? 'Formula'"
      formula
      :unset="`a formula in ${panel.kind === 'series' ? 't' : 'x'}`"
      v-bind="bind('curve')"
    />
    <SpecField
      v-if="has('points')"
      label="Points"
      formula
      unset="as in 1:0.5, 2:0.3"
      :model-value="panel.points.map((point) => point.join(':')).join(', ')"
      @update:model-value="changePanel({ points: pointsIn(String($event ?? '')) })"
    />
    <SpecField
      v-if="panel.kind === 'snapshots'"
      :key="panelIndex"
      label="Times"
      list
      unset="start, middle, end"
      v-bind="bind('at')"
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
    </template>
    <template v-if="panel.kind === 'convergence'">
      <SpecField label="Guide slope" number="automatic" v-bind="bind('guide')" />
      <SpecField
        label="Intervals"
        check
        :model-value="panel.band === 'ci' || (panel.minus !== undefined && panel.band !== 'none')"
        @update:model-value="changePanel({ band: $event ? 'ci' : 'none' })"
      />
    </template>
    <SpecField
      v-if="has('fit')"
      label="Fit a power law"
      check
      :model-value="panel.fit ?? panel.kind === 'convergence'"
      @update:model-value="changePanel({ fit: $event as boolean })"
    />
    <SpecField
      v-if="panel.kind === 'snapshots'"
      label="Colour by"
      formula
      unset="norm(v), or cluster(0.5)"
      v-bind="bind('colorBy')"
    />
    <SpecField
      v-else-if="has('colorBy')"
      label="Colour by"
      :choices="keys"
      unset="Automatic"
      v-bind="bind('colorBy')"
    />
    <SpecField v-if="has('styleBy')" label="Line style by" :choices="keys" unset="Automatic" v-bind="bind('styleBy')" />
  </section>
  <section v-if="has('theory')" class="section">
    <h2>Theory</h2>
    <ChipSet
      :model-value="panel.theory"
      :choices="theories"
      aria-label="Theory"
      @update:model-value="changePanel({ theory: $event })"
    />
  </section>
</template>
