<script setup lang="ts" generic="T extends string">
/** `unset` names the choice of leaving it undefined. */
const { unset = undefined } = defineProps<{ choices: Partial<Record<T, string>>; unset?: string }>();
const model = defineModel<T>();
</script>

<template>
  <select v-model="model">
    <option v-if="unset" :value="undefined">{{ unset }}</option>
    <option v-for="(label, value) in choices" :key="value" :value="value">{{ label }}</option>
  </select>
</template>
