<script setup lang="ts">
// Picks a frame of a playback, and is read out as its time.
defineProps<{ last: number; t: number }>();
const place = defineModel<number>({ required: true });
</script>

<template>
  <input
    class="grow"
    type="range"
    :aria-valuetext="`t = ${t}`"
    min="0"
    :max="last"
    :value="Math.floor(place)"
    @input="place = Number(($event.target as HTMLInputElement).value)"
  />
</template>
