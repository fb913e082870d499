<script setup lang="ts">
import { Plus, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { METHODS } from '../../../engine';
import { caseText, tellingKeys } from '../../../figures/cases/labels';
import type { Source } from '../../../figures/cases/options';
import ExperimentPicker from '../../components/ExperimentPicker.vue';
import IconButton from '../../components/IconButton.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import { compare } from '../../state/comparison';
import { changePanel, panel } from '../../state/figure';
import { experimentById, titleOf } from '../../state/history';
import { candidates } from './chosen';

const MOST_LISTED = 1000;

const groups = computed(() =>
  [...candidates.value].map(([id, cases]) => {
    const experiment = experimentById(id);
    return {
      id,
      cases,
      keys: tellingKeys(cases),
      title: experiment ? titleOf(experiment) : `Experiment ${id} (deleted)`,
      numbers: cases.filter(({ isChosen }) => isChosen).map(({ number }) => number),
    };
  }),
);

/** Without `cases`, the experiment leaves the panel. */
function choose(id: number, cases?: number[]): void {
  const own = cases ? [{ experiment: id, cases }] : [];
  const sourcesOf = (other: number): Source[] => panel.value.sources.filter(({ experiment }) => experiment === other);
  changePanel({ sources: groups.value.flatMap((group) => (group.id === id ? own : sourcesOf(group.id))) });
}

const toggled = (numbers: number[], number: number): number[] =>
  numbers.includes(number) ? numbers.filter((other) => other !== number) : [...numbers, number].sort((a, b) => a - b);
</script>

<template>
  <section v-for="{ id, cases, keys, title, numbers } in groups" :key="id" class="section">
    <div class="row">
      <label class="row grow"
        ><input
          type="checkbox"
          :checked="numbers.length > 0"
          :indeterminate="numbers.length > 0 && numbers.length < cases.length"
          @change="choose(id, numbers.length ? [] : cases.map(({ number }) => number))"
        /><b class="clip">{{ title }}</b></label
      >
      <IconButton :icon="X" :label="`Remove ${title}`" @click="choose(id)" />
    </div>
    <div class="cases">
      <label v-for="subject in cases.slice(0, MOST_LISTED)" :key="subject.number" class="row">
        <input type="checkbox" :checked="subject.isChosen" @change="choose(id, toggled(numbers, subject.number))" />
        <span class="clip">{{ caseText(subject, keys) || METHODS[subject.parameters.method].label }}</span>
      </label>
    </div>
  </section>
  <div class="section last">
    <PopoverMenu label="Add an experiment" :icon="Plus"
      ><ExperimentPicker @pick="compare({ experiment: $event })"
    /></PopoverMenu>
  </div>
</template>

<style scoped>
.section {
  gap: 2px;
  padding-block: 8px;
}
.last {
  border: 0;
}
b {
  font-weight: 600;
}
.cases {
  padding-left: 18px;
}
.cases label {
  height: 24px;
}
</style>
