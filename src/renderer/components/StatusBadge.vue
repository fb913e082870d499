<script setup lang="ts">
import { computed } from 'vue';
import type { Experiment } from '../../contract/experiments';

const { experiment } = defineProps<{ experiment: Experiment }>();

const diverged = computed(() => experiment.status === 'done' && experiment.failed > 0);
const TONES = {
  done: 'good',
  running: 'accent',
  queued: 'accent',
  submitted: 'accent',
  paused: 'warn',
  interrupted: 'warn',
  cancelled: 'muted',
  failed: 'bad',
  damaged: 'bad',
};
</script>

<template>
  <span class="small" :style="{ '--tone': `var(--${diverged ? 'bad' : TONES[experiment.status]})` }">{{
    diverged ? 'diverged' : experiment.status
  }}</span>
</template>

<style scoped>
span {
  white-space: nowrap;
}
span::before {
  display: inline-block;
  width: 7px;
  height: 7px;
  margin-right: 5px;
  border-radius: 50%;
  background: var(--tone);
  content: '';
}
</style>
