<script setup lang="ts">
// The model as it was understood.
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { Copy } from 'lucide-vue-next';
import { computed, shallowRef, useTemplateRef, watch, watchPostEffect } from 'vue';
import { modelTex } from '../../../engine';
import { ask } from '../../state/bridge';
import { loads, modelText, soundText } from '../../state/draft';
import { notify } from '../../state/notices';
import { problemOf, settled } from './problems';

const element = useTemplateRef('element');
// Typesetting waits for a pause, so that no keystroke does for it.
const text = shallowRef<string>();
watch([settled, loads], () => (text.value = soundText.value), { immediate: true });
const tex = computed(() => (text.value === undefined ? '' : modelTex(text.value)));

watchPostEffect(() => {
  if (element.value) katex.render(tex.value, element.value, { throwOnError: false, strict: false });
});

async function copy(): Promise<void> {
  await ask('copyText', modelTex(soundText.value ?? ''));
  notify({ text: 'Copied as LaTeX, for a display with amsmath.' });
}
</script>

<template>
  <div class="row">
    <h2 class="grow clip">As understood</h2>
    <button class="quiet slim" :disabled="!soundText" @click="copy"><Copy />Copy as LaTeX</button>
  </div>
  <p v-if="problemOf('model.equations')" class="message bad small" role="alert">
    {{ problemOf('model.equations').split('\n')[0] }}
  </p>
  <div
    ref="element"
    class="scroll grow typeset"
    :class="{ stale: soundText !== modelText }"
    tabindex="0"
    role="group"
    aria-label="The equations as understood"
  />
</template>

<style scoped>
.typeset {
  font-size: 12px;
}
.stale {
  color: var(--muted);
}
</style>
