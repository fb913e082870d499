<script setup lang="ts">
// A list of numbers, or a range. What is neither is passed on as it is, to be refused with the reason.
import { shallowRef } from 'vue';
import { parseValues, typedNumber, unlessRefused, wordsOf } from '../../engine';

const model = defineModel<unknown>();
const text = shallowRef([model.value ?? []].flat().join(', '));

function read(): void {
  const written = text.value.trim();
  model.value = written
    ? (unlessRefused(() => parseValues('', written)) ?? wordsOf(written).map((word) => typedNumber(word) ?? word))
    : undefined;
}
</script>

<template>
  <input v-model="text" @input="read" />
</template>
