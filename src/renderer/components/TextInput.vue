<script setup lang="ts">
// For a formula, which is passed on when Enter is pressed or the field is left, and not half typed.
import { nextTick, shallowRef, watch } from 'vue';

const model = defineModel<string>();
const text = shallowRef('');
watch(model, (value) => (text.value = value ?? ''), { immediate: true });

/** Afterwards it shows what was made of the text, so that the same is not passed on twice. */
async function finish(): Promise<void> {
  if (text.value === (model.value ?? '')) return;
  model.value = text.value.trim() || undefined;
  await nextTick();
  text.value = model.value ?? '';
}
</script>

<template>
  <input v-model="text" maxlength="1000" spellcheck="false" @change="finish" />
</template>
