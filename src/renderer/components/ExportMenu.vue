<script setup lang="ts">
import { Download } from 'lucide-vue-next';
import type { FigureInput } from '../../figures/spec';
import { ask } from '../state/bridge';
import { announceSaved, notify } from '../state/notices';
import PopoverMenu from './PopoverMenu.vue';

const { spec } = defineProps<{ spec: FigureInput; name: string; disabled?: boolean }>();

const FORMATS = {
  pdf: 'Figure as PDF…',
  svg: 'Figure as SVG…',
  png: 'Figure as PNG…',
  csv: 'Plotted numbers as CSV…',
} as const;

async function copy(): Promise<void> {
  await ask('copyFigure', spec);
  notify({ text: 'Copied the image.' });
}
</script>

<template>
  <PopoverMenu label="Export" :icon="Download" :disabled="disabled">
    <button
      v-for="(label, format) in FORMATS"
      :key="format"
      class="item"
      @click="announceSaved(ask('exportFigure', spec, format, name))"
    >
      {{ label }}
    </button>
    <button class="item" @click="copy">Copy the image</button>
    <slot />
  </PopoverMenu>
</template>
