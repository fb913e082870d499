<script setup lang="ts">
// The model as it was understood.
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { Copy } from 'lucide-vue-next';
import { shallowRef, useTemplateRef, watch, watchPostEffect } from 'vue';
import { modelTex } from '../../../engine';
import { useRoom } from '../../components/room';
import { ask } from '../../state/bridge';
import { loads, modelText, soundText } from '../../state/draft';
import { notify } from '../../state/notices';
import { problemOf, settled } from './problems';

const SIZE = { least: 9.5, most: 13 };

const element = useTemplateRef('element');
// Typesetting waits for a pause, so that no keystroke does for it.
const text = shallowRef<string>();
watch([settled, loads], () => (text.value = soundText.value), { immediate: true });

watchPostEffect(() => {
  if (!element.value) return;
  try {
    katex.render(text.value === undefined ? '' : modelTex(text.value), element.value, { strict: false });
  } catch {
    element.value.textContent = 'This nests too deeply to be typeset. Give some parts names.';
  }
});

// A long line is set smaller, as far as it stays legible.
const { width } = useRoom(element);
watch(
  [text, width],
  async () => {
    await document.fonts.ready;
    const { style, clientWidth = 1 } = element.value ?? {};
    style?.setProperty('font-size', `${SIZE.most}px`);
    const share = clientWidth / (element.value?.scrollWidth ?? 1);
    style?.setProperty('font-size', `${Math.max(SIZE.least, Math.floor(10 * SIZE.most * share) / 10)}px`);
  },
  { flush: 'post' },
);

async function copy(): Promise<void> {
  await ask('copyText', modelTex(soundText.value ?? ''));
  notify({ text: 'Copied as LaTeX, for a display with amsmath.' });
}
</script>

<template>
  <div class="row">
    <h2 class="grow clip">{{ soundText === modelText ? 'As understood' : 'Before the mistake' }}</h2>
    <button class="quiet slim" :disabled="soundText !== modelText" @click="copy"><Copy />Copy as LaTeX</button>
  </div>
  <p v-if="problemOf('model.equations')" class="message bad small" role="alert">
    {{ problemOf('model.equations').split('\n')[0] }}
  </p>
  <div
    ref="element"
    class="scroll grow"
    :class="{ stale: soundText !== modelText }"
    tabindex="0"
    role="group"
    aria-label="The equations as understood"
  />
</template>

<style scoped>
.stale {
  color: var(--muted);
}
</style>
