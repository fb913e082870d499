<script setup lang="ts">
// From 0 to about three times the number in the model's text, and as far as any that is typed.
import { computed, shallowRef, watchEffect } from 'vue';

const { usual } = defineProps<{ usual: number }>();
const model = defineModel<unknown>();

const STEPS = 100;
const value = computed(() => (typeof model.value === 'number' ? model.value : usual));

function roundUp(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= size) ?? 10);
}

// It only widens, so that the knob never moves under the hand.
const reach = shallowRef(usual ? roundUp(3 * Math.abs(usual)) : 1);
const isSigned = shallowRef(usual < 0);
watchEffect(() => {
  if (Math.abs(value.value) > reach.value) reach.value = roundUp(Math.abs(value.value));
  isSigned.value ||= value.value < 0;
});
</script>

<template>
  <input
    type="range"
    :min="isSigned ? -reach : 0"
    :max="reach"
    :step="reach / STEPS"
    :value="value"
    @input="model = Number(Number(($event.target as HTMLInputElement).value).toPrecision(6))"
  />
</template>
