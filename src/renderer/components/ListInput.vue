<script setup lang="ts">
// A list of numbers, or a range. What is neither is passed on as it is, to be refused with the reason.
import { parseValues, unlessRefused } from '../../engine';
import { useTypedText } from './typed-text';

const model = defineModel<unknown>();
const { text, typed } = useTypedText(
  model,
  (written) => (written.trim() ? (unlessRefused(() => parseValues('', written)) ?? written.split(/,\s+/)) : undefined),
  (value) => [value ?? []].flat().join(', '),
);
</script>

<template>
  <input :value="text" @input="typed" />
</template>
