<script setup lang="ts">
// A frame of a replay, beside its full system. In 3-D they turn together, by dragging or with the arrow keys.
import { useDevicePixelRatio } from '@vueuse/core';
import { computed, shallowRef, useTemplateRef, watchPostEffect } from 'vue';
import type { Replay } from '../../contract/runs';
import { methodOf } from '../../engine';
import { PAPER, type Colors } from '../../figures/marks/pen';
import { screenColors } from './colors';
import { useRoom } from './room';
import { drawScene, paletteOf, type Scene } from './scene';
import { FIRST_TURN } from './scene-axes';
import { boundsOf, isSound, joinBounds, viewsOf, type Bounds, type View } from './scene-views';

const {
  replay,
  index = 0,
  view = undefined,
  follows,
  showsBatches,
  titled,
} = defineProps<{
  replay: Replay;
  label: string;
  index?: number;
  view?: View;
  /** Fits the view and the arrows to each frame. Otherwise the view only widens, and the arrows keep their scale. */
  follows?: boolean;
  showsBatches?: boolean;
  titled?: boolean;
}>();

const shown = computed(() => view ?? viewsOf(replay.parameters)[0]);
const palette = computed(() => paletteOf(replay));

/** Each frame's own bounds, and those of all up to it, worked out as they are reached. */
const known = computed(() => ({ replay, view: shown.value, own: [] as Bounds[], soFar: [] as Bounds[] }));
function boundsAt(last: number): Bounds {
  const { own, soFar } = known.value;
  const upTo = shown.value.kind === 'time' ? replay.frames.length - 1 : last;
  for (let k = own.length; k <= upTo; k++) {
    const { state, full } = replay.frames[k];
    own.push(boundsOf(full ? [state, full] : [state], shown.value));
    soFar.push(k ? joinBounds(soFar[k - 1], own[k]) : own[k]);
  }
  return follows && upTo === last && isSound(replay.frames[last].state) ? own[last] : soFar[upTo];
}

function scenesOf(suffix: string): Scene[] {
  const past = replay.frames.slice(0, index + 1);
  const { batches, values, full } = past[past.length - 1];
  const titles = [methodOf(replay.parameters).label, ...(full ? ['Full system'] : [])];
  return titles.map((title, k) => {
    const own = past.map((frame) => ({ t: frame.t, state: (k && frame.full) || frame.state }));
    return {
      state: own[own.length - 1].state,
      past: own,
      endTime: replay.frames[replay.frames.length - 1].t || replay.parameters.endTime,
      view: shown.value,
      bounds: boundsAt(past.length - 1),
      turn: turn.value,
      title: titled ? title + suffix : undefined,
      batches: showsBatches && !k ? batches : [],
      coloring: palette.value && values && { palette: palette.value, values: values[k] },
    };
  });
}

const canvas = useTemplateRef('canvas');
const { width, height } = useRoom(useTemplateRef('room'));
const { pixelRatio } = useDevicePixelRatio();
const turn = shallowRef(FIRST_TURN);
const isSolid = computed(() => shown.value.axes.length > 2);

function paint(target: HTMLCanvasElement | null, ratio: number, colors: Colors, suffix = ''): void {
  const context = target?.getContext('2d');
  if (!context || width.value < 60 || height.value < 60) return;
  Object.assign(context.canvas, { width: width.value * ratio, height: height.value * ratio });
  context.scale(ratio, ratio);
  context.fillStyle = colors.ground;
  context.fillRect(0, 0, width.value, height.value);
  const scenes = scenesOf(suffix);
  for (const scene of scenes) {
    drawScene(context, width.value / scenes.length, height.value, scene, colors);
    context.translate(width.value / scenes.length, 0);
  }
}

watchPostEffect(() => paint(canvas.value, pixelRatio.value, screenColors.value));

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

/** For paper, whatever the theme, and with its time. */
async function png(): Promise<Uint8Array> {
  const page = document.createElement('canvas');
  paint(page, 2, PAPER, `, t = ${replay.frames[index].t}`);
  const blob = await new Promise<Blob | null>((resolve) => page.toBlob(resolve));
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
  inset: 0;
  width: 100%;
  height: 100%;
}
.solid {
  cursor: grab;
}
</style>
