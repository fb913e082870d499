<script setup lang="ts">
// A table whose rows exist only while in sight, and whose selection follows the arrow keys.
import { useVirtualizer } from '@tanstack/vue-virtual';
import { computed, onActivated, onMounted, useId, useTemplateRef, watch } from 'vue';

const { length, rowHeight, selected } = defineProps<{
  label: string;
  length: number;
  rowHeight: number;
  selected: number;
}>();
const emit = defineEmits<{ select: [index: number]; activate: [index: number] }>();

/** Browsers cannot scroll much past 30 million pixels, and the virtualiser measures every row. */
const MOST_ROWS = 100_000;

const id = useId();
const scroller = useTemplateRef('scroller');
const shown = computed(() => Math.min(length, MOST_ROWS));
const rows = useVirtualizer(
  computed(() => ({
    count: shown.value,
    getScrollElement: () => scroller.value,
    estimateSize: () => rowHeight,
    overscan: 6,
    scrollPaddingEnd: rowHeight,
  })),
);
const items = computed(() => rows.value.getVirtualItems());

const reveal = (): void => void (selected >= 0 && rows.value.scrollToIndex(selected));
watch(() => selected, reveal, { flush: 'post' });
onMounted(() => selected > 0 && requestAnimationFrame(reveal));
// Leaving the page resets the scroll, without an event to say so.
onActivated(() => {
  scroller.value?.dispatchEvent(new Event('scroll'));
  reveal();
});

function pressed(event: KeyboardEvent): void {
  const target = {
    ArrowDown: selected + 1,
    ArrowUp: selected - 1,
    PageDown: selected + 12,
    PageUp: selected - 12,
    Home: 0,
    End: length,
  }[event.key];
  if (event.target !== scroller.value || !length) return;
  if (event.key === 'Enter' && selected >= 0) emit('activate', selected);
  if (target === undefined) return;
  event.preventDefault();
  emit('select', Math.max(0, Math.min(shown.value - 1, target)));
}
</script>

<template>
  <div
    ref="scroller"
    class="scroll grow"
    role="grid"
    tabindex="0"
    :aria-label="label"
    :aria-rowcount="length + 1"
    :aria-activedescendant="items.some(({ index }) => index === selected) ? `${id}-${selected}` : undefined"
    @keydown="pressed"
  >
    <div class="line head small muted" role="row" aria-rowindex="1"><slot name="head" /></div>
    <div class="body" role="rowgroup" :style="{ height: `${rows.getTotalSize()}px` }">
      <div
        v-for="{ index, start } in items"
        :id="`${id}-${index}`"
        :key="index"
        class="line"
        role="row"
        :aria-rowindex="index + 2"
        :aria-selected="index === selected"
        :style="{ height: `${rowHeight}px`, transform: `translateY(${start}px)` }"
        @click="emit('select', index)"
        @dblclick="emit('activate', index)"
      >
        <slot v-if="index < length" :index="index" />
      </div>
    </div>
    <div v-if="length > shown" class="muted small" role="row">
      <span role="gridcell">Only the first 100,000 in this order are listed.</span>
    </div>
  </div>
</template>

<style scoped>
.line {
  display: grid;
  grid-template-columns: var(--columns);
  gap: 8px;
  align-items: center;
  width: 100%;
  min-width: var(--least, 0);
  padding: 0 10px 0 var(--indent, 10px);
  border-bottom: 1px solid var(--line);
}
.head {
  position: sticky;
  top: 0;
  z-index: 1;
  height: 28px;
  background: var(--surface);
}
.body {
  position: relative;
}
.body .line {
  position: absolute;
  cursor: default;
  user-select: none;
}
.body .line:hover {
  background: var(--hover);
}
.body .line[aria-selected='true'] {
  background: var(--accent-soft);
}
</style>
