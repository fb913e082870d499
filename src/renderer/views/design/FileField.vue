<script setup lang="ts">
// A key that names a file, which only a dialog may choose.
import { FileUp } from 'lucide-vue-next';
import { computed } from 'vue';
import { fieldOf } from '../../../engine';
import { valueText } from '../../../figures/cases/labels';
import FieldRow from '../../components/FieldRow.vue';
import { valuesOfKey } from '../../state/draft';
import { problemOf } from './problems';

const { name, unset, error = undefined } = defineProps<{ name: string; unset: string; error?: string }>();
defineEmits<{ pick: [] }>();
const field = fieldOf(name);
const files = computed(() => valuesOfKey(name).filter((file) => file !== undefined));
</script>

<template>
  <FieldRow
    v-slot="{ control }"
    :label="field?.title ?? name"
    :help="field?.description"
    :error="problemOf(name) || error"
  >
    <button class="file" :title="control.title" :aria-describedby="control['aria-describedby']" @click="$emit('pick')">
      <FileUp /><span class="clip">{{
        [...new Set(files)].map((file) => valueText(name, file)).join(', ') || unset
      }}</span>
    </button>
    <slot />
  </FieldRow>
</template>

<style scoped>
.file {
  flex: 1;
  justify-content: start;
}
.file:last-child {
  margin-right: 34px;
}
</style>
