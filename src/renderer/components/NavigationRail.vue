<script setup lang="ts">
import { BookOpen, ChartSpline, CirclePlay, History, SlidersHorizontal } from 'lucide-vue-next';
import { view } from '../state/view';

const ENTRIES = [
  { name: 'design', label: 'Design', icon: SlidersHorizontal },
  { name: 'history', label: 'History', icon: History },
  { name: 'compare', label: 'Compare', icon: ChartSpline },
  { name: 'watch', label: 'Watch', icon: CirclePlay },
  { name: 'paper', label: 'Paper', icon: BookOpen },
] as const;
</script>

<template>
  <nav aria-label="Views">
    <img src="../../../resources/icon.svg" alt="Flockbench" width="28" height="28" />
    <button
      v-for="{ name, label, icon } in ENTRIES"
      :key="name"
      class="quiet"
      :aria-current="view === name ? 'page' : undefined"
      @click="view = name"
    >
      <component :is="icon" />{{ label }}
    </button>
  </nav>
</template>

<style scoped>
nav {
  display: flex;
  flex-direction: column;
  gap: 2px;
  align-items: center;
  width: 68px;
  padding: 9px 4px;
  border-right: 1px solid var(--line);
}
img {
  margin-bottom: 12px;
}
button {
  flex-direction: column;
  gap: 3px;
  width: 100%;
  height: 52px;
  padding: 0;
  font-size: 11px;
}
button svg {
  width: 19px;
  height: 19px;
}
nav button[aria-current] {
  background: var(--accent-soft);
  color: var(--accent);
}
</style>
