<script setup lang="ts">
// For a formula, which is passed on when Enter is pressed or the field is left, and not half typed.
import { shallowRef, watch } from 'vue';

const model = defineModel<string>();
const text = shallowRef('');
watch(model, (value) => (text.value = value ?? ''), { immediate: true });
</script>

<template>
  <input v-model="text" maxlength="1000" spellcheck="false" @change="model = text.trim() || undefined" />
</template>
