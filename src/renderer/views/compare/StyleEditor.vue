<script setup lang="ts">
// How the panel and the page look.
import { computed } from 'vue';
import { rounded } from '../../../engine';
import { KINDS } from '../../../figures/kinds';
import { TYPEFACES, type Figure } from '../../../figures/marks/figure';
import type { FigureSpec, PanelSpec } from '../../../figures/spec';
import ChipSet from '../../components/ChipSet.vue';
import FieldRow from '../../components/FieldRow.vue';
import NumberInput from '../../components/NumberInput.vue';
import { changeFigure, changePanel, panel, panelIndex, spec } from '../../state/figure';
import SpecField from '../../components/SpecField.vue';
import { STYLE_LABELS, problemOf } from './problems';

const { figure = undefined } = defineProps<{ figure?: Figure }>();

const AXES = { x: 'Horizontal', y: 'Vertical' } as const;
const SCALES = { linear: 'Linear', log: 'Logarithmic' };
const WIDTHS = { single: 'One column', double: 'Two columns' };

const own = computed(() => figure?.panels.filter(({ origin }) => origin === panelIndex.value) ?? []);
const drawn = computed(() => own.value.find(({ bare }) => !bare));
const words = computed(
  () => new Map(own.value.flatMap(({ legend }) => legend.map(({ key, usual }) => [key, usual ?? key]))),
);
const entries = computed(() => [...words.value.keys()]);
const hasBar = computed(() => 'colorRange' in KINDS[panel.value.kind].options.shape);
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
  error: problemOf(key),
  'onUpdate:modelValue': (value: unknown) => changeFigure({ [key]: value }),
});

function reword(key: string, { target }: Event): void {
  const typed = (target as HTMLInputElement).value;
  const others = Object.entries(panel.value.rename).filter(([old]) => old !== key && old !== words.value.get(key));
  changePanel({ rename: Object.fromEntries(typed ? [...others, [key, typed]] : others) });
}

function setEnd(key: 'xRange' | 'yRange' | 'colorRange', end: number, value: unknown): void {
  changePanel({ [key]: (panel.value[key] ?? [null, null]).with(end, (value ?? null) as number | null) });
}
</script>

<template>
  <section class="section">
    <SpecField label="Panel title" unset="none" v-bind="ofPanel('title')" />
    <template v-for="(name, axis) in AXES" :key="axis">
      <h2>{{ name }} axis</h2>
      <SpecField :label="`${axis} label`" :unset="drawn?.[axis].label" v-bind="ofPanel(`${axis}Label`)" />
      <SpecField :label="`${axis} scale`" :choices="SCALES" unset="Automatic" v-bind="ofPanel(`${axis}Scale`)" />
      <FieldRow :label="STYLE_LABELS[`${axis}Range`]" :error="problemOf(`${axis}Range`)">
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
    <template v-if="hasBar">
      <h2>Colour bar</h2>
      <SpecField label="Bar label" :unset="own.find(({ bar }) => bar)?.bar?.label" v-bind="ofPanel('colorLabel')" />
      <SpecField label="Bar scale" :choices="SCALES" unset="Automatic" v-bind="ofPanel('colorScale')" />
      <FieldRow :label="STYLE_LABELS.colorRange" :error="problemOf('colorRange')">
        <NumberInput
          v-for="(end, k) in ['min', 'max']"
          :key="end"
          :model-value="panel.colorRange?.[k]"
          :aria-label="`Bar ${end}`"
          :placeholder="end"
          @update:model-value="setEnd('colorRange', k, $event)"
        />
      </FieldRow>
    </template>
    <SpecField label="Legend" check v-bind="ofPanel('legend')" />
    <ChipSet
      v-if="entries.length"
      v-model="shown"
      :choices="entries.map((key) => ({ value: key, label: words.get(key) ?? key }))"
      aria-label="Shown in the legend"
      class="entries"
    />
    <details v-if="entries.length">
      <summary>Reword the entries</summary>
      <input
        v-for="key in entries"
        :key="key"
        :value="panel.rename[key] ?? panel.rename[words.get(key) ?? key]"
        :placeholder="words.get(key)"
        :aria-label="`Words for ${words.get(key)}`"
        maxlength="500"
        @input="reword(key, $event)"
      />
    </details>
    <p class="small muted">Any label may hold TeX, as in $\tau^{1/2}$.</p>
  </section>
  <section class="section">
    <h2>Page</h2>
    <SpecField label="Figure title" unset="none" v-bind="ofFigure('title')" />
    <SpecField label="Size" :choices="WIDTHS" unset="Automatic" v-bind="ofFigure('size')" />
    <SpecField :label="STYLE_LABELS.width" :number="String(figure?.width ?? 'automatic')" v-bind="ofFigure('width')" />
    <SpecField
      :label="STYLE_LABELS.height"
      :number="String(figure?.height ?? 'automatic')"
      v-bind="ofFigure('height')"
    />
    <SpecField :label="STYLE_LABELS.columns" number="automatic" v-bind="ofFigure('columns')" />
    <SpecField label="Font" :choices="TYPEFACES" v-bind="ofFigure('font')" />
    <SpecField :label="STYLE_LABELS.fontSize" number="7" v-bind="ofFigure('fontSize')" />
    <SpecField :label="STYLE_LABELS.dpi" number="300" v-bind="ofFigure('dpi')" />
    <SpecField label="Embed notes and tags" check v-bind="ofFigure('withNotes')" />
  </section>
</template>

<style scoped>
h2:not(:first-child) {
  margin-top: 4px;
}
details input {
  width: 100%;
  margin-top: 4px;
}
.entries :deep(button) {
  max-width: 100%;
  overflow: hidden;
  justify-content: start;
}
</style>
