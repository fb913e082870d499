<script setup lang="ts">
import { Calendar, Star, Trash2 } from 'lucide-vue-next';
import { computed } from 'vue';
import { STATUSES } from '../../../contract/experiments';
import ChoiceInput from '../../components/ChoiceInput.vue';
import FieldRow from '../../components/FieldRow.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import { experiments } from '../../state/history';
import type { Filters } from './filters';

defineProps<{ invalid: boolean }>();
const filters = defineModel<Filters>({ required: true });

const asChoices = (names: readonly string[]): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name, name]));
const tags = computed(() => asChoices([...new Set(experiments.value.flatMap((experiment) => experiment.tags))].sort()));
</script>

<template>
  <input
    v-model="filters.text"
    type="search"
    class="text"
    aria-label="Search"
    placeholder="Search names, notes and tags"
  />
  <input
    v-model="filters.parameters"
    class="text"
    aria-label="Filter by parameters"
    :aria-invalid="invalid"
    placeholder="Parameters, as in p=2 N>=64"
  />
  <ChoiceInput v-model="filters.tag" class="tag" aria-label="Filter by tag" :choices="tags" unset="Any tag" />
  <ChoiceInput
    v-model="filters.status"
    aria-label="Filter by status"
    :choices="asChoices([...STATUSES, 'diverged'])"
    unset="Any status"
  />
  <PopoverMenu :label="filters.from || filters.until ? 'Some dates' : 'Any date'" :icon="Calendar">
    <div class="dates section">
      <FieldRow v-slot="{ control }" label="From"
        ><input v-model="filters.from" type="date" v-bind="control"
      /></FieldRow>
      <FieldRow v-slot="{ control }" label="Until"
        ><input v-model="filters.until" type="date" v-bind="control"
      /></FieldRow>
    </div>
  </PopoverMenu>
  <button :aria-pressed="filters.starred" @click="filters.starred = !filters.starred"><Star />Starred</button>
  <button :aria-pressed="filters.trashed" @click="filters.trashed = !filters.trashed"><Trash2 />Trash</button>
</template>

<style scoped>
.text {
  flex: 0 1 250px;
}
.tag {
  max-width: 130px;
}
.dates {
  --label: 40px;
  width: 230px;
  border: 0;
}
</style>
