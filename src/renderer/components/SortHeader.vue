<script setup lang="ts">
import { ArrowDown, ArrowUp } from 'lucide-vue-next';

const { order = undefined } = defineProps<{ label: string; order?: 'ascending' | 'descending'; right?: boolean }>();
defineEmits<{ sort: [] }>();
</script>

<template>
  <div role="columnheader" :aria-sort="order" :class="{ number: right }">
    <button class="quiet" @click="$emit('sort')">
      {{ label }}<component :is="order === 'ascending' ? ArrowUp : ArrowDown" v-if="order" />
    </button>
  </div>
</template>

<style scoped>
button {
  gap: 2px;
  height: 24px;
  padding: 0;
  border: 0;
}
button svg {
  width: 12px;
  height: 12px;
}
</style>
