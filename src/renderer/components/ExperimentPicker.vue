<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { experiments, titleOf } from '../state/history';
import { matchesText } from '../state/search';

const SHOWN = 12;

defineEmits<{ pick: [id: number] }>();
const text = shallowRef('');
const found = computed(() =>
  experiments.value.filter((experiment) => !experiment.trashed && matchesText(experiment, text.value)).reverse(),
);
</script>

<template>
  <input v-model="text" aria-label="Find an experiment" placeholder="Find an experiment" />
  <button
    v-for="experiment in found.slice(0, SHOWN)"
    :key="experiment.id"
    class="item"
    @click="$emit('pick', experiment.id)"
  >
    <span class="muted">{{ experiment.id }}</span><span class="clip">{{ titleOf(experiment) }}</span>
  </button>
  <p v-if="found.length > SHOWN || !found.length" class="muted small">
    {{ found.length ? `${found.length - SHOWN} more. Type to narrow them.` : 'None found.' }}
  </p>
</template>

<style scoped>
input {
  width: 320px;
  margin: 3px;
}
p {
  padding: 4px 10px;
}
</style>
