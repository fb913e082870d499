<script setup lang="ts">
import { refAutoReset } from '@vueuse/core';
import { ListOrdered, Pause, Play, X } from 'lucide-vue-next';
import { computed } from 'vue';
import { count, durationText } from '../../engine';
import { ask } from '../state/bridge';
import { experiments, queue, refreshHistory, showExperiment, titleOf } from '../state/history';
import { session } from '../state/session';
import IconButton from './IconButton.vue';
import PopoverMenu from './PopoverMenu.vue';

/** What is under way, then what waits, then what is paused. */
const entries = computed(() => [
  ...queue.value,
  ...experiments.value
    .filter(
      ({ id, status, trashed }) => status === 'paused' && !trashed && !queue.value.some((entry) => entry.id === id),
    )
    .map((paused) => ({
      ...paused,
      status: 'paused' as const,
      fraction: paused.runs / paused.plannedRuns,
      secondsLeft: undefined,
    })),
]);
const first = computed(() => entries.value.at(0));

function stateText({ status, runs, plannedRuns, secondsLeft }: (typeof entries.value)[number]): string {
  const isTimed = status === 'running' && secondsLeft !== undefined;
  const state = isTimed ? `${durationText(Math.max(1, secondsLeft))} left` : status;
  return `${count(runs)} of ${count(plannedRuns)} runs · ${state}`;
}

/** The next in the queue takes the place of a button, so they rest for a moment. */
const isResting = refAutoReset(false, 900);

function pauseOrResume({ id, status }: (typeof entries.value)[number]): Promise<void> {
  isResting.value = true;
  return status === 'paused' ? ask('resume', id, 0) : ask('stop', id, 'paused');
}
function cancel(id: number): Promise<void> {
  isResting.value = true;
  return ask('stop', id, 'cancelled').then(refreshHistory);
}
</script>

<template>
  <footer class="row small" aria-label="Queue">
    <template v-if="first">
      <button class="quiet name" @click="showExperiment(first.id)">
        <span class="clip">{{ titleOf(first) }}</span>
      </button>
      <progress :value="first.fraction" aria-label="Progress" />
      <IconButton
        :icon="first.status === 'paused' ? Play : Pause"
        :label="first.status === 'paused' ? 'Resume' : 'Pause'"
        :disabled="first.status === 'pausing' || isResting"
        @click="pauseOrResume(first)"
      />
      <IconButton :icon="X" label="Cancel" :disabled="isResting" @click="cancel(first.id)" />
      <span class="muted">{{ stateText(first) }}</span>
      <PopoverMenu v-if="entries.length > 1" :label="`${entries.length - 1} more`" :icon="ListOrdered" quiet stays>
        <div v-for="entry in entries.slice(1)" :key="entry.id" class="row entry">
          <span class="grow clip">{{ titleOf(entry) }}</span>
          <span class="muted">{{ stateText(entry) }}</span>
          <IconButton
            :icon="entry.status === 'paused' ? Play : Pause"
            :label="`${entry.status === 'paused' ? 'Resume' : 'Pause'} ${titleOf(entry)}`"
            :disabled="isResting"
            @click="pauseOrResume(entry)"
          />
          <IconButton :icon="X" :label="`Cancel ${titleOf(entry)}`" :disabled="isResting" @click="cancel(entry.id)" />
        </div>
      </PopoverMenu>
    </template>
    <span v-else class="muted idle">Nothing is running</span>
    <span class="grow" />
    <label class="row muted">
      Workers
      <select v-model="session.workers" aria-label="Workers" @change="ask('setWorkers', session.workers)">
        <option v-for="k in Math.max(session.cores, session.workers)" :key="k" :value="k">{{ k }}</option>
      </select>
    </label>
  </footer>
</template>

<style scoped>
footer {
  --control: 24px;
  grid-column: 1 / -1;
  height: 34px;
  padding: 0 var(--gap) 0 4px;
  border-top: 1px solid var(--line);
}
.name {
  max-width: 300px;
  color: var(--text);
}
.idle {
  padding-left: 8px;
}
.entry {
  width: 520px;
  padding-left: 8px;
}
progress {
  width: 220px;
  height: 6px;
  appearance: none;
}
progress::-webkit-progress-bar {
  border-radius: 3px;
  background: var(--line);
}
progress::-webkit-progress-value {
  border-radius: 3px;
  background: var(--accent);
  transition: width 0.25s linear;
}
</style>
