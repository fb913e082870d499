<script setup lang="ts">
import type { Component } from 'vue';

const { text = '' } = defineProps<{ icon: Component; title: string; text?: string }>();
</script>

<template>
  <div class="empty" role="status">
    <component :is="icon" />
    <p class="title">{{ title }}</p>
    <p v-if="text" class="muted">{{ text }}</p>
    <div class="row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 6px;
  align-items: center;
  justify-content: center;
  min-height: 0;
  padding: var(--gap);
  overflow: hidden;
  text-align: center;
}
.empty > svg {
  width: 30px;
  height: 30px;
  color: var(--muted);
  stroke-width: 1.4;
}
.title {
  font-size: 14px;
  font-weight: 600;
}
p {
  max-width: 460px;
  white-space: pre-wrap;
}
.row {
  margin-top: 6px;
}
</style>
