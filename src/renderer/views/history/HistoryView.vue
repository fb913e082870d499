<script setup lang="ts">
import { History, SearchX, Trash2 } from 'lucide-vue-next';
import { computed, reactive, shallowRef, watch } from 'vue';
import { dependentsText, emptiedText } from '../../../contract/experiments';
import { count, plural } from '../../../engine';
import EmptyState from '../../components/EmptyState.vue';
import { ask } from '../../state/bridge';
import { runDraft } from '../../state/design-actions';
import { experimentById, experiments, refreshHistory, selectedId } from '../../state/history';
import { confirmed, notify } from '../../state/notices';
import { errorText } from '../../state/words';
import ExperimentPane from './ExperimentPane.vue';
import FilterBar from './FilterBar.vue';
import HistoryTable from './HistoryTable.vue';
import { NO_FILTERS, filtered, sorted, type SortKey } from './filters';

const filters = reactive({ ...NO_FILTERS });
const sort = shallowRef<{ key: SortKey; ascending: boolean }>({ key: 'createdAt', ascending: false });

const found = computed(() => {
  try {
    return { rows: sorted(filtered(experiments.value, filters), sort.value.key, sort.value.ascending) };
  } catch (error) {
    return { rows: [], error: errorText(error) };
  }
});
const inTrash = computed(() => experiments.value.filter(({ trashed }) => trashed).length);
const selected = computed(() => experimentById(selectedId.value));
const isListed = (): boolean => found.value.rows.some(({ id }) => id === selectedId.value);
const clear = (): unknown => Object.assign(filters, NO_FILTERS);

// Only the user moves the selection, by a click or a filter, so that nothing else is hit by what they do next.
const selectListed = (): unknown => isListed() || (selectedId.value = found.value.rows[0]?.id);
watch(filters, selectListed);
watch(
  () => experiments.value.length > 0,
  () => selected.value ?? selectListed(),
  { immediate: true },
);
watch(
  () => selected.value?.trashed,
  (trashed) => trashed === !filters.trashed && (selectedId.value = undefined),
);
// Filters give way to an experiment opened from elsewhere.
watch(
  selectedId,
  () => selected.value && !isListed() && Object.assign(filters, NO_FILTERS, { trashed: selected.value.trashed }),
  { flush: 'sync', immediate: true },
);

async function emptyTrash(): Promise<void> {
  const trash = await ask('trash');
  const title = `Delete ${plural(trash.ids.length, 'experiment')} for good?`;
  if (!(await confirmed({ title, text: `This cannot be undone. ${dependentsText(trash)}`, yes: 'Delete for good' })))
    return;
  notify({ text: emptiedText(await ask('emptyTrash', trash.ids)) });
  await refreshHistory();
}
</script>

<template>
  <div class="view">
    <header class="toolbar">
      <h1>History</h1>
      <FilterBar :model-value="filters" :invalid="found.error !== undefined" />
      <button v-if="filters.trashed && inTrash" @click="emptyTrash">Empty the trash…</button>
      <span class="grow number muted clip" role="status" aria-label="Count"
        >{{ count(found.rows.length) }} of {{ count(filters.trashed ? inTrash : experiments.length - inTrash) }}</span
      >
    </header>
    <div v-if="found.rows.length || selected" class="split">
      <div class="side"><HistoryTable v-model:sort="sort" :rows="found.rows" /></div>
      <ExperimentPane v-if="selected" :experiment="selected" />
      <EmptyState v-else :icon="History" title="No experiment is selected" text="Choose one in the list." />
    </div>
    <EmptyState
      v-else-if="filters.trashed && !inTrash"
      :icon="Trash2"
      title="The trash is empty"
      text="Deleted experiments wait here until you empty it."
      ><button @click="clear">Back to the history</button></EmptyState
    >
    <EmptyState
      v-else-if="experiments.length === inTrash && !filters.trashed"
      :icon="History"
      title="No experiments yet"
      text="Every run is kept here with its parameters and seed, whether it was started in this window or on the command line."
      ><button class="primary" @click="runDraft">Run the current design</button></EmptyState
    >
    <EmptyState v-else :icon="SearchX" title="No experiment matches" :text="found.error"
      ><button @click="clear">Clear the filters</button></EmptyState
    >
  </div>
</template>

<style scoped>
h1 {
  margin-right: 8px;
}
.side {
  display: flex;
  width: clamp(440px, 37vw, 600px);
}
</style>
