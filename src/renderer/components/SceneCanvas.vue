<script setup lang="ts">
// Scenes side by side. In 3-D they turn together, by dragging or with the arrow keys.
import { useDevicePixelRatio, useElementSize } from '@vueuse/core';
import { computed, shallowRef, useTemplateRef, watchPostEffect } from 'vue';
import { screenColors } from './colors';
import { FIRST_TURN, drawScene, type Scene } from './scene';

const { scenes } = defineProps<{ scenes: Omit<Scene, 'turn'>[]; label: string }>();

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(useTemplateRef('room'));
const { pixelRatio } = useDevicePixelRatio();
const turn = shallowRef(FIRST_TURN);
const isSolid = computed(() => scenes[0].bounds.least.length > 2);

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context || width.value < 60 || height.value < 60) return;
  Object.assign(context.canvas, { width: width.value * pixelRatio.value, height: height.value * pixelRatio.value });
  context.scale(pixelRatio.value, pixelRatio.value);
  context.fillStyle = screenColors.value.ground;
  context.fillRect(0, 0, width.value, height.value);
  for (const scene of scenes) {
    drawScene(context, width.value / scenes.length, height.value, { ...scene, turn: turn.value }, screenColors.value);
    context.translate(width.value / scenes.length, 0);
  }
});

function turnBy(across: number, down: number): void {
  if (isSolid.value)
    turn.value = {
      yaw: turn.value.yaw + across / 120,
      pitch: Math.max(-1.57, Math.min(1.57, turn.value.pitch + down / 120)),
    };
}

function pressed({ key }: KeyboardEvent): void {
  const [across, down] = { ArrowLeft: [-12, 0], ArrowRight: [12, 0], ArrowUp: [0, -12], ArrowDown: [0, 12] }[key] ?? [
    0, 0,
  ];
  turnBy(across, down);
}

async function png(): Promise<Uint8Array> {
  const blob = await new Promise<Blob | null>((resolve) => canvas.value?.toBlob(resolve));
  return new Uint8Array((await blob?.arrayBuffer()) ?? []);
}

defineExpose({ png });
</script>

<template>
  <div ref="room" class="room grow">
    <canvas
      ref="canvas"
      role="img"
      :class="{ solid: isSolid }"
      :tabindex="isSolid ? 0 : undefined"
      :aria-label="label"
      @pointermove="$event.buttons && turnBy($event.movementX, $event.movementY)"
      @keydown="pressed"
    />
  </div>
</template>

<style scoped>
.room {
  position: relative;
}
canvas {
  position: absolute;
  width: 100%;
  height: 100%;
}
.solid {
  cursor: grab;
}
</style>
