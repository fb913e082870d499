<script setup lang="ts">
// How the panel and the page look.
import { computed } from 'vue';
import { rounded } from '../../../engine';
import type { Figure } from '../../../figures/marks/figure';
import { SIZES, type FigureSpec, type PanelSpec } from '../../../figures/spec';
import ChipSet from '../../components/ChipSet.vue';
import FieldRow from '../../components/FieldRow.vue';
import NumberInput from '../../components/NumberInput.vue';
import { changeFigure, changePanel, panel, panelIndex, spec } from '../../state/comparison';
import SpecField from './SpecField.vue';

const { figure = undefined } = defineProps<{ figure?: Figure }>();

const AXES = { x: 'Horizontal', y: 'Vertical' } as const;
const WIDTHS = { single: 'One column', double: 'Two columns' };

const drawn = computed(() => figure?.panels[panelIndex.value]);
const entries = computed(() => drawn.value?.legend.map(({ key }) => key) ?? []);
const shown = computed({
  get: () => entries.value.filter((key) => !panel.value.hidden.includes(key)),
  set: (keys) => changePanel({ hidden: entries.value.filter((key) => !keys.includes(key)) }),
});

const ofPanel = (key: keyof PanelSpec): object => ({
  modelValue: panel.value[key],
  'onUpdate:modelValue': (value: unknown) => changePanel({ [key]: value }),
});
const ofFigure = (key: keyof FigureSpec): object => ({
  modelValue: spec.value[key],
  'onUpdate:modelValue': (value: unknown) => changeFigure({ [key]: value }),
});

function setEnd(key: 'xRange' | 'yRange', end: number, value: unknown): void {
  changePanel({ [key]: (panel.value[key] ?? [null, null]).with(end, (value ?? null) as number | null) });
}
</script>

<template>
  <section class="section">
    <SpecField label="Panel title" unset="none" v-bind="ofPanel('title')" />
    <template v-for="(name, axis) in AXES" :key="axis">
      <h2>{{ name }} axis</h2>
      <SpecField :label="`${axis} label`" :unset="drawn?.[axis].label" v-bind="ofPanel(`${axis}Label`)" />
      <SpecField
        :label="`${axis} scale`"
        :choices="{ linear: 'Linear', log: 'Logarithmic' }"
        unset="Automatic"
        v-bind="ofPanel(`${axis}Scale`)"
      />
      <FieldRow :label="`${axis} range`">
        <NumberInput
          v-for="(end, k) in ['min', 'max'] as const"
          :key="end"
          :model-value="panel[`${axis}Range`]?.[k]"
          :aria-label="`${axis} ${end}`"
          :placeholder="rounded(drawn?.[axis][end] ?? NaN)"
          @update:model-value="setEnd(`${axis}Range`, k, $event)"
        />
      </FieldRow>
    </template>
    <SpecField label="Legend" check v-bind="ofPanel('legend')" />
    <ChipSet
      v-if="entries.length"
      v-model="shown"
      :choices="entries.map((key) => ({ value: key, label: key }))"
      aria-label="Shown in the legend"
      class="entries"
    />
  </section>
  <section class="section">
    <h2>Page</h2>
    <SpecField label="Figure title" unset="none" v-bind="ofFigure('title')" />
    <SpecField label="Size" :choices="WIDTHS" v-bind="ofFigure('size')" />
    <SpecField label="Width, mm" :number="String(SIZES[spec.size])" v-bind="ofFigure('width')" />
    <SpecField label="Height, mm" :number="String(figure?.height ?? 'automatic')" v-bind="ofFigure('height')" />
    <SpecField v-if="spec.panels.length > 1" label="Columns" number="automatic" v-bind="ofFigure('columns')" />
    <SpecField label="Text, pt" number="7" v-bind="ofFigure('fontSize')" />
    <SpecField label="PNG, dpi" number="300" v-bind="ofFigure('dpi')" />
    <SpecField label="Embed notes and tags" check v-bind="ofFigure('withNotes')" />
  </section>
</template>

<style scoped>
h2:not(:first-child) {
  margin-top: 4px;
}
.entries :deep(button) {
  max-width: 100%;
  overflow: hidden;
  justify-content: start;
}
</style>
