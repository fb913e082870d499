<script setup lang="ts">
import { typedNumber } from '../../engine';
import { useTypedText } from './typed-text';

/** Text that is no number is passed on as it is, to be refused with the reason. */
const { whole } = defineProps<{ whole?: boolean }>();
const model = defineModel<unknown>();
const { text, typed } = useTypedText(
  model,
  (written) => (written.trim() ? (typedNumber(written, whole) ?? written) : undefined),
  (value) => String(value ?? ''),
);
</script>

<template>
  <input :value="text" inputmode="decimal" @input="typed" />
</template>
