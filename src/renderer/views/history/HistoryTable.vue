<script setup lang="ts">
import { Star } from 'lucide-vue-next';
import { computed } from 'vue';
import type { Experiment } from '../../../contract/experiments';
import { count, listed } from '../../../engine';
import { valueText } from '../../../figures/cases/labels';
import IconButton from '../../components/IconButton.vue';
import SortHeader from '../../components/SortHeader.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import VirtualList from '../../components/VirtualList.vue';
import { annotate, experimentById, moveToTrash, selectedId, titleOf } from '../../state/history';
import { modelNameOf } from '../../state/search';
import { valuesIn, type SortKey } from './filters';

const { rows } = defineProps<{ rows: Experiment[] }>();
const sort = defineModel<{ key: SortKey; ascending: boolean }>('sort', { required: true });

const HEADERS: Record<SortKey, string> = { name: 'Experiment', status: 'Status', runs: 'Runs', createdAt: 'Date' };
const [clock, calendar] = [
  { timeStyle: 'short', hourCycle: 'h23' } as const,
  { day: 'numeric', month: 'short' } as const,
].map((format) => new Intl.DateTimeFormat(undefined, format));

const selected = computed(() => rows.findIndex(({ id }) => id === selectedId.value));

function dateText(iso: string): string {
  const [date, now] = [new Date(iso), new Date()];
  return date.getFullYear() !== now.getFullYear()
    ? iso.slice(0, 7)
    : (date.toDateString() === now.toDateString() ? clock : calendar).format(date);
}

function gist(experiment: Experiment): string {
  const list = (key: string): string =>
    listed(
      valuesIn(experiment, key).map((value) => valueText(key, value)),
      6,
      ', ',
    );
  return [
    `#${experiment.id}`,
    experiment.tags.join(', '),
    modelNameOf(experiment),
    list('method'),
    list('particles') && `N = ${list('particles')}`,
  ]
    .filter(Boolean)
    .join(' · ');
}

const points = ({ sparkline }: Experiment): string =>
  sparkline.map((value, k) => `${1 + (46 * k) / Math.max(1, sparkline.length - 1)},${21 - 20 * value}`).join(' ');
const sortBy = (key: SortKey): void =>
  void (sort.value = {
    key,
    ascending: sort.value.key === key ? !sort.value.ascending : key === 'name' || key === 'status',
  });
const trashSelected = ({ repeat }: KeyboardEvent): unknown =>
  !repeat && selected.value >= 0 && !rows[selected.value].trashed && moveToTrash(rows[selected.value]);
</script>

<template>
  <VirtualList
    class="table"
    label="Experiments"
    :length="rows.length"
    :row-height="44"
    :selected="selected"
    @select="selectedId = rows[$event].id"
    @keydown.delete="trashSelected"
  >
    <template #head>
      <span role="columnheader"><span class="unseen">Starred</span></span>
      <SortHeader
        v-for="(label, key) in HEADERS"
        :key="key"
        :label="label"
        :right="key === 'runs' || key === 'createdAt'"
        :order="sort.key !== key ? undefined : sort.ascending ? 'ascending' : 'descending'"
        @sort="sortBy(key)"
      />
      <span role="columnheader"><span class="unseen">Trend</span></span>
    </template>
    <template #default="{ index }">
      <span role="gridcell"
        ><IconButton
          :icon="Star"
          label="Star"
          tabindex="-1"
          class="star"
          :class="{ on: rows[index].starred }"
          @click.stop="annotate(rows[index].id, { starred: !rows[index].starred })"
      /></span>
      <span role="gridcell" class="grow">
        <span class="clip block" :title="rows[index].name">{{ titleOf(rows[index]) }}</span>
        <span class="clip block gist muted">{{ gist(rows[index]) }}</span>
      </span>
      <span role="gridcell"><StatusBadge :experiment="rows[index]" /></span>
      <span role="gridcell" class="number small">{{ count(experimentById(rows[index].id)?.runs ?? 0) }}</span>
      <span role="gridcell" class="number small muted" :title="rows[index].createdAt">{{
        dateText(rows[index].createdAt)
      }}</span>
      <span role="gridcell"
        ><svg width="48" height="22" aria-hidden="true" class="block"><polyline :points="points(rows[index])" /></svg
      ></span>
    </template>
  </VirtualList>
</template>

<style scoped>
.table {
  --columns: 24px minmax(0, 1fr) 76px 58px 46px 48px;
  --indent: 4px;
}
.block {
  display: block;
}
.gist {
  font-size: 11px;
}
.star {
  color: var(--edge);
}
.star.on {
  color: var(--warn);
}
.star.on :deep(svg) {
  fill: currentcolor;
}
polyline {
  fill: none;
  stroke: var(--accent);
  stroke-width: 1.3;
  stroke-linejoin: round;
}
</style>
