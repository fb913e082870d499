<script setup lang="ts" generic="T">
// The values that others have replaced in a document, as a menu's items.
import { Trash2 } from 'lucide-vue-next';
import type { Document, Recent } from '../state/document';
import { notify } from '../state/notices';
import IconButton from './IconButton.vue';

const { of } = defineProps<{ of: Document<T>; titleOf: (value: T) => string }>();
defineEmits<{ open: [recent: Recent<T>] }>();

const calendar = new Intl.DateTimeFormat(undefined, {
  day: 'numeric',
  month: 'short',
  hour: 'numeric',
  minute: 'numeric',
  hourCycle: 'h23',
});

function discard(recent: Recent<T>): void {
  of.forget(recent);
  notify({ text: 'Discarded the draft.', undo: () => of.keep(recent) });
}
</script>

<template>
  <div v-for="(recent, k) in of.recent.value" :key="k" class="row">
    <button class="item grow" @click="$emit('open', recent)">
      <span class="grow clip">{{ titleOf(recent.value) }}</span>
      <span v-if="recent.at" class="small muted">{{ calendar.format(new Date(recent.at)) }}</span>
    </button>
    <IconButton :icon="Trash2" :label="`Discard ${titleOf(recent.value)}`" @click.stop="discard(recent)" />
  </div>
</template>

<style scoped>
button.grow {
  flex: 1;
  text-align: left;
}

.clip {
  flex: auto;
}
</style>
