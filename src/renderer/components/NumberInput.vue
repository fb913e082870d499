<script setup lang="ts">
import { shallowRef, watch } from 'vue';
import { typedNumber } from '../../engine';

/** Text that is no number is passed on as it is, to be refused with the reason. */
const { whole } = defineProps<{ whole?: boolean }>();
const model = defineModel<unknown>();
const text = shallowRef('');
const read = (): unknown => (text.value.trim() ? (typedNumber(text.value, whole) ?? text.value) : undefined);

// What is being typed, such as "0.", is left alone while it means the same.
watch(model, (value) => read() === (value ?? undefined) || (text.value = String(value ?? '')), { immediate: true });

function typed({ target }: Event): void {
  text.value = (target as HTMLInputElement).value;
  model.value = read();
}
</script>

<template>
  <input :value="text" inputmode="decimal" @input="typed" />
</template>
