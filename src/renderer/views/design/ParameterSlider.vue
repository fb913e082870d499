<script setup lang="ts">
// From 0 to about three times the number in the model's text, and as far as any that is typed.
import { computed, shallowRef, watch } from 'vue';

const { usual } = defineProps<{ usual: number }>();
const model = defineModel<unknown>();

const STEPS = 100;
const value = computed(() => (typeof model.value === 'number' ? model.value : usual));

function roundUp(size: number): number {
  const decade = 10 ** Math.floor(Math.log10(size));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= size) ?? 10);
}

// The range follows every number but the slider's own, so that the knob never moves under the hand.
const anchor = shallowRef(value.value);
let slid: number | undefined;
watch(value, (now) => now === slid || (anchor.value = now));
const reach = computed(() => roundUp(Math.max(3 * Math.abs(usual) || 1, Math.abs(anchor.value))));
const isSigned = computed(() => Math.min(usual, anchor.value) < 0);

function slide({ target }: Event): void {
  model.value = slid = Number(Number((target as HTMLInputElement).value).toPrecision(6));
}
</script>

<template>
  <input type="range" :min="isSigned ? -reach : 0" :max="reach" :step="reach / STEPS" :value="value" @input="slide" />
</template>
