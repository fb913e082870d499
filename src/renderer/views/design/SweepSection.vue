<script setup lang="ts">
// The order of a sweep's keys, and the further sweeps of a union.
import { ArrowUp, Plus, Trash2, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { fieldOf, listed, plural } from '../../../engine';
import { axisText, valueTexts } from '../../../figures/cases/labels';
import IconButton from '../../components/IconButton.vue';
import { gridIndex, grids, sweptValues, type TypedGrid } from '../../state/draft';
import { setGrids, setSweep, undoably } from '../../state/editing';
import { isShown } from '../../state/shown';
import { isElsewhere, problemOf, problems, sweepOf } from './problems';

const shownIn = (grid: TypedGrid): [string, TypedGrid[string]][] =>
  Object.entries(grid).filter(([key]) => isShown(key));
const entries = computed(() => shownIn(grids.value[gridIndex.value]));
const casesIn = (grid: TypedGrid): number =>
  shownIn(grid).reduce((product, [key, values]) => product * sweptValues(key, values).length, 1);

/** Those that no field above shows: of the whole sweep, or of an object that is swept whole. */
const errors = computed(() =>
  ['sweep', ...entries.value.map(([key]) => key).filter((key) => fieldOf(key)?.properties ?? !fieldOf(key))]
    .map(problemOf)
    .filter(Boolean),
);

function moveUp(place: number): void {
  const moved = entries.value.toSpliced(place - 1, 2, entries.value[place], entries.value[place - 1]);
  setGrids(grids.value.with(gridIndex.value, { ...Object.fromEntries(moved), ...grids.value[gridIndex.value] }));
}

function add(): void {
  setGrids([...grids.value, {}]);
  gridIndex.value = grids.value.length - 1;
}

function remove(): void {
  undoably(() => setGrids(grids.value.toSpliced(gridIndex.value, 1)), 'Removed the sweep.');
}
</script>

<template>
  <section class="section">
    <h2>Sweep</h2>
    <div v-if="grids.length > 1" class="row wrap">
      <button
        v-for="(grid, k) in grids"
        :key="k"
        class="chip"
        :class="{ bad: problems.some((problem) => sweepOf(problem) === k && isElsewhere(problem)) }"
        :aria-pressed="k === gridIndex"
        @click="gridIndex = k"
      >
        {{ k ? '+' : '' }} Sweep {{ k + 1 }}: {{ plural(casesIn(grid), 'case') }}
      </button>
      <IconButton :icon="Trash2" label="Remove this sweep" @click="remove" />
    </div>
    <p v-if="grids.length > 1" class="small muted">
      The sweeps’ cases are added, not combined. The form shows sweep {{ gridIndex + 1 }}, and a key that it does not
      sweep has its single value.
    </p>
    <p v-else-if="!entries.length" class="small muted">
      The button beside a parameter turns it into a sweep. Every combination becomes a case.
    </p>
    <div v-for="([key, values], place) in entries" :key="key" class="row">
      <span class="grow clip"
        >{{ axisText(key) }}:
        <span class="muted">{{ listed(valueTexts(key, sweptValues(key, values)), 12, ', ') }}</span></span
      >
      <IconButton v-if="place" :icon="ArrowUp" :label="`Vary ${key} more slowly`" @click="moveUp(place)" />
      <IconButton :icon="X" :label="`Stop sweeping ${key}`" @click="setSweep(key, undefined)" />
    </div>
    <p v-for="error in errors" :key="error" class="small bad" role="alert">{{ error }}</p>
    <div v-if="entries.length">
      <button title="The cases of another sweep are added to those of this one" @click="add">
        <Plus />Add another sweep
      </button>
    </div>
  </section>
</template>
