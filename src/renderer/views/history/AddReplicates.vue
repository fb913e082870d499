<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { StoredCase } from '../../../contract/experiments';
import { bytesText, durationText, plural, storedBytes, takesReplicates } from '../../../engine';
import NumberInput from '../../components/NumberInput.vue';
import { ask } from '../../state/bridge';
import { session } from '../../state/session';

const { cases } = defineProps<{ cases: StoredCase[] }>();

const more = shallowRef<unknown>(100);
const isWhole = computed(() => Number.isSafeInteger(more.value) && Number(more.value) > 0);
const growing = computed(() => cases.filter((stored) => takesReplicates([stored])));

/** By the time that the stored runs took. */
const cost = computed(() => {
  const added = Number(more.value);
  const total = (of: (stored: StoredCase) => number): number =>
    growing.value.reduce((sum, stored) => sum + of(stored), 0);
  const seconds =
    total(({ computeSeconds, runs }) => (added * computeSeconds) / runs) / Math.min(session.workers, session.cores);
  const bytes = total(({ parameters }) => storedBytes(parameters, added) - storedBytes(parameters, 0));
  return `${plural(added * growing.value.length, 'run')} · about ${durationText(0.1 + seconds)} · ${bytesText(bytes)}`;
});
</script>

<template>
  <p v-if="!growing.length" class="small muted">Nothing in this experiment differs between replicates.</p>
  <template v-else>
    <form class="row" @submit.prevent="ask('resume', cases[0].experimentId, Number(more))">
      <NumberInput v-model="more" whole aria-label="Replicates to add" :aria-invalid="!isWhole" />
      <button class="primary" :disabled="!isWhole">Add and run</button>
    </form>
    <p class="small" :class="isWhole ? 'muted' : 'bad'" role="status">
      {{ isWhole ? cost : 'Use a whole number from 1.' }}
    </p>
  </template>
</template>

<style scoped>
p {
  padding: 4px 8px;
}
</style>
