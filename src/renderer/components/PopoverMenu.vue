<script setup lang="ts">
import { ChevronDown } from 'lucide-vue-next';
import { nextTick, shallowRef, useId, useTemplateRef, type Component } from 'vue';

/** With `stays`, a click on one of its buttons leaves it open. */
const { stays, icon = undefined } = defineProps<{
  label: string;
  icon?: Component;
  quiet?: boolean;
  stays?: boolean;
  disabled?: boolean;
}>();
const emit = defineEmits<{ open: [] }>();
const id = useId();
const menu = useTemplateRef('menu');
const isOpen = shallowRef(false);

async function toggled(event: Event): Promise<void> {
  isOpen.value = (event as ToggleEvent).newState === 'open';
  if (!isOpen.value) return;
  emit('open');
  await nextTick();
  requestAnimationFrame(() => menu.value?.querySelector('input')?.focus());
}

function clicked({ target }: Event): void {
  // Later, so that a form in it is still there to be submitted.
  if (!stays && (target as Element).closest('button')) setTimeout(() => menu.value?.hidePopover());
}
</script>

<template>
  <button :class="{ quiet }" :popovertarget="id" :disabled="disabled">
    <component :is="icon" v-if="icon" />{{ label }}<ChevronDown class="muted" />
  </button>
  <div :id="id" ref="menu" popover @beforetoggle="toggled" @click="clicked"><slot v-if="isOpen" /></div>
</template>

<style scoped>
div:popover-open {
  position-area: bottom span-left;
  position-try-fallbacks:
    flip-block,
    flip-inline,
    flip-block flip-inline;
  display: grid;
  gap: 1px;
  min-width: 200px;
  max-height: 70vh;
  margin: 4px 0;
  padding: 5px;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  background: var(--surface);
  color: var(--text);
  box-shadow: var(--shadow);
}
div :deep(button.item) {
  justify-content: start;
  max-width: 420px;
  border: 0;
}
div :deep(h2) {
  padding: 6px 10px 2px;
}
</style>
