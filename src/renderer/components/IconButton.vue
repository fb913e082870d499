<script setup lang="ts">
import { Trash2, X } from 'lucide-vue-next';
import type { Component } from 'vue';

defineProps<{ icon: Component; label: string }>();
</script>

<template>
  <button
    type="button"
    class="quiet icon"
    :data-once="icon === X || icon === Trash2 || undefined"
    :aria-label="label"
    :title="label"
  >
    <component :is="icon" />
  </button>
</template>
