<script setup lang="ts">
import { X } from 'lucide-vue-next';
import { dismiss, notices, type Notice } from '../state/notices';
import IconButton from './IconButton.vue';

function act(notice: Notice): unknown {
  dismiss(notice);
  return notice.offer ? notice.offer.take() : notice.undo?.();
}
</script>

<template>
  <aside aria-label="Notices" aria-live="polite">
    <div
      v-for="notice in notices"
      :key="notice.text"
      class="row"
      :class="{ bad: notice.isError }"
      :role="notice.isError ? 'alert' : 'status'"
    >
      <p class="grow">{{ notice.text }}</p>
      <button v-if="notice.offer ?? (notice.undo && notice.isUndoable?.() !== false)" data-once @click="act(notice)">
        {{ notice.offer?.label ?? 'Undo' }}
      </button>
      <IconButton :icon="X" label="Dismiss" @click="dismiss(notice)" />
    </div>
  </aside>
</template>

<style scoped>
aside {
  position: fixed;
  right: 16px;
  bottom: 48px;
  z-index: 9;
  display: grid;
  gap: 8px;
  max-width: 480px;
}
.row {
  padding: 6px 6px 6px 12px;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--surface);
  box-shadow: var(--shadow);
}
.row.bad {
  border-color: var(--bad);
  background: var(--bad-soft);
}
p {
  max-height: 40vh;
  overflow: auto;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
</style>
