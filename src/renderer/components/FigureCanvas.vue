<script setup lang="ts">
import { useElementSize } from '@vueuse/core';
import { computed, useTemplateRef } from 'vue';
import { POINTS_PER_MM, pageOf, type Figure } from '../../figures/marks/figure';
import { FONT, PAPER, type Look } from '../../figures/marks/pen';
import type { PanelSpec } from '../../figures/spec';
import PanelChart from './PanelChart.vue';
import { screenColors } from './colors';

/** `asPage` shows the white page as it would be exported. Otherwise the figure fills the room. */
const {
  figure,
  asPage,
  cursor = undefined,
} = defineProps<{ figure: Figure; asPage?: boolean; adjustable?: boolean; cursor?: number }>();
defineEmits<{ adjust: [change: Partial<PanelSpec>, panel: number]; seek: [x: number] }>();

const SCREEN_SCALE = { least: 1.55, most: 2 };
const LARGEST_SCALE = 3.2;

const { width, height } = useElementSize(useTemplateRef('room'));
const scale = computed(() =>
  asPage
    ? Math.min(LARGEST_SCALE, width.value / POINTS_PER_MM / figure.width, height.value / POINTS_PER_MM / figure.height)
    : Math.min(SCREEN_SCALE.most, Math.max(SCREEN_SCALE.least, height.value / 400)),
);
const page = computed(() =>
  pageOf(
    asPage
      ? figure
      : {
          ...figure,
          width: width.value / scale.value / POINTS_PER_MM,
          height: height.value / scale.value / POINTS_PER_MM,
        },
  ),
);
const look = computed((): Look => ({
  ...(asPage ? PAPER : screenColors.value),
  fontSize: figure.fontSize,
  scale: scale.value,
  buckets: 600,
}));
const pixels = (points: number): string => `${Math.round(points * scale.value)}px`;
</script>

<template>
  <div ref="room" class="room">
    <div
      v-if="width > 40 && height > 40"
      class="page"
      :class="{ paper: asPage }"
      :style="{ width: pixels(page.width), height: pixels(page.height) }"
    >
      <p
        v-if="figure.title"
        :style="{ font: `${pixels(figure.fontSize + 2)}/${pixels(1.2 * page.titleHeight)} '${FONT}'` }"
      >
        {{ figure.title }}
      </p>
      <PanelChart
        v-for="(box, k) in page.boxes"
        :key="k"
        :panel="figure.panels[k]"
        :look="look"
        :width="Math.floor(box.width * scale)"
        :height="Math.floor(box.height * scale)"
        :style="{ left: pixels(box.left), top: pixels(box.top) }"
        :adjustable="adjustable"
        :cursor="cursor"
        @adjust="$emit('adjust', $event, k)"
        @seek="$emit('seek', $event)"
      />
    </div>
  </div>
</template>

<style scoped>
.room {
  position: relative;
  flex: 1;
  min-width: 0;
  min-height: 0;
}
.page {
  position: absolute;
  inset: 0;
  margin: auto;
}
.paper {
  background: #fff;
  color: #1a1a1a;
  box-shadow: 0 0 0 1px var(--line);
}
p {
  overflow: hidden;
  text-align: center;
  white-space: pre;
}
</style>
