<script setup lang="ts">
// The order of a sweep's keys, and the further sweeps of a union.
import { ArrowUp, Plus, Trash2, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { listed } from '../../../engine';
import { axisText, valueTexts } from '../../../figures/cases/labels';
import IconButton from '../../components/IconButton.vue';
import { gridIndex, grids, setGrids, sweptValues } from '../../state/draft';
import { setSweep, undoably } from '../../state/editing';
import { isElsewhere, problems } from './problems';

const entries = computed(() => Object.entries(grids.value[gridIndex.value]));

function moveUp(place: number): void {
  const moved = entries.value.toSpliced(place - 1, 2, entries.value[place], entries.value[place - 1]);
  setGrids(grids.value.with(gridIndex.value, Object.fromEntries(moved)));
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
        v-for="(_, k) in grids"
        :key="k"
        class="chip"
        :class="{ bad: problems.some((problem) => problem.sweep === k && isElsewhere(problem)) }"
        :aria-pressed="k === gridIndex"
        @click="gridIndex = k"
      >
        Sweep {{ k + 1 }}
      </button>
      <IconButton :icon="Trash2" label="Remove this sweep" @click="remove" />
    </div>
    <p v-if="!entries.length" class="small muted">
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
    <div v-if="entries.length">
      <button title="The cases of another sweep are added to those of this one" @click="add">
        <Plus />Add another sweep
      </button>
    </div>
  </section>
</template>
