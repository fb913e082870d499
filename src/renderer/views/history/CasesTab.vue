<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { Experiment, StoredCase } from '../../../contract/experiments';
import { count, symbolOf } from '../../../engine';
import { differingKeys, settingOf, valueText, valueTexts } from '../../../figures/cases/labels';
import VirtualList from '../../components/VirtualList.vue';
import { openedCase, outcomesOf } from '../../state/history';
import RunBrowser from './RunBrowser.vue';

const { experiment, cases } = defineProps<{ experiment: Experiment; cases: StoredCase[] }>();

const index = shallowRef(0);
watch(
  openedCase,
  (opened) => {
    if (opened?.experiment !== experiment.id) return;
    index.value = opened.case - 1;
    openedCase.value = undefined;
  },
  { immediate: true, flush: 'post' },
);
const labelled = cases.map(({ parameters }) => ({
  parameters,
  experiment: experiment.id,
  experimentName: experiment.name,
}));
const keys = cases.length > 1 ? differingKeys(labelled) : ['method', 'particles', 'batchSize', 'tau'];
const texts = keys.map((key) =>
  valueTexts(
    key,
    labelled.map((data) => settingOf(data, key)),
  ),
);
const height = computed(() => `${Math.min(cases.length, 6.5) * 26 + 30}px`);
</script>

<template>
  <VirtualList
    class="cases"
    label="Cases"
    :length="cases.length"
    :row-height="26"
    :selected="index"
    :style="{ height, '--columns': `40px repeat(${keys.length + 2}, minmax(0, 1fr))` }"
    @select="index = $event"
  >
    <template #head>
      <span role="columnheader">Case</span>
      <span v-for="key in keys" :key="key" role="columnheader" class="clip" :title="key">{{ symbolOf(key) }}</span>
      <span role="columnheader" class="number">Runs</span>
      <span role="columnheader" class="number">Diverged</span>
    </template>
    <template #default="{ index: k }">
      <span role="gridcell">{{ cases[k].number }}</span>
      <span
        v-for="(key, c) in keys"
        :key="key"
        role="gridcell"
        class="clip"
        :title="valueText(key, settingOf(labelled[k], key))"
        >{{ texts[c][k] }}</span
      >
      <span role="gridcell" class="number">{{ count(cases[k].runs) }}</span>
      <span role="gridcell" class="number" :class="cases[k].failed ? 'bad' : 'muted'">{{
        count(cases[k].failed)
      }}</span>
    </template>
  </VirtualList>
  <RunBrowser :stored="cases[index]" :outcomes="outcomesOf(experiment)" :live="experiment.status === 'running'" />
</template>

<style scoped>
.cases {
  flex: none;
  margin-bottom: 6px;
}
</style>
