<script setup lang="ts" generic="T extends string">
defineProps<{ tabs: Record<T, string> }>();
const model = defineModel<T>({ required: true });
</script>

<template>
  <div class="row" role="group">
    <button
      v-for="(label, name) in tabs"
      :key="name"
      class="quiet"
      :aria-pressed="model === name"
      @click="model = name as T"
    >
      {{ label }}
    </button>
  </div>
</template>

<style scoped>
div {
  flex: none;
  gap: 2px;
}
</style>
