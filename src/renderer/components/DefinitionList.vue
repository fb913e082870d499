<script setup lang="ts">
// Definitions, each in a field of its own. The slot is for adding one.
import { X } from 'lucide-vue-next';
import IconButton from './IconButton.vue';
import TextInput from './TextInput.vue';

defineProps<{ noun: string; texts: string[]; error: string }>();
/** Without a text, it is removed. */
defineEmits<{ replace: [index: number, text: string | undefined] }>();
</script>

<template>
  <div v-for="(text, k) in texts" :key="k" class="row">
    <TextInput
      :model-value="text"
      class="grow"
      :aria-label="`${noun} ${k + 1}`"
      @update:model-value="$emit('replace', k, $event)"
    />
    <IconButton :icon="X" :label="`Remove ${noun.toLowerCase()} ${k + 1}`" @click="$emit('replace', k, undefined)" />
  </div>
  <slot />
  <p v-if="error" class="small bad error" role="alert">{{ error }}</p>
</template>

<style scoped>
.error {
  font-family: monospace;
  white-space: pre-wrap;
}
</style>
