<script setup lang="ts">
// An experiment's named outcomes, each in a field of its own, and an empty field for one more.
import { X } from 'lucide-vue-next';
import { shallowRef } from 'vue';
import { nameOfOutcome } from '../../engine';
import IconButton from './IconButton.vue';
import OutcomeChoice from './OutcomeChoice.vue';
import TextInput from './TextInput.vue';

const { error = '' } = defineProps<{ observables: string[]; error?: string }>();
const model = defineModel<string[]>({ required: true });

/** Counts additions, so that the empty field is empty again. */
const added = shallowRef(0);

function add(text: string | undefined): void {
  if (!text || model.value.includes(text)) return;
  const name = nameOfOutcome(text);
  const isTaken = (other: string | undefined): boolean =>
    model.value.some((own) => other && nameOfOutcome(own) === other);
  let number = 2;
  while (isTaken(`${name}${number}`)) number++;
  model.value = [...model.value, isTaken(name) ? text.replace(/\s*=/, `${number} =`) : text];
  added.value++;
}
</script>

<template>
  <div class="list">
    <div v-for="(text, k) in model" :key="k" class="row">
      <TextInput
        :model-value="text"
        class="grow"
        :aria-label="`Outcome ${k + 1}`"
        @update:model-value="model = $event ? model.with(k, $event) : model.toSpliced(k, 1)"
      />
      <IconButton :icon="X" :label="`Remove outcome ${k + 1}`" @click="model = model.toSpliced(k, 1)" />
    </div>
    <div class="row">
      <TextInput
        :key="added"
        class="grow"
        aria-label="New outcome"
        placeholder="name = when(ssdV < 1e-4)"
        @update:model-value="add"
      />
      <OutcomeChoice :observables="observables" @pick="add" />
    </div>
    <p v-if="error" class="small bad error" role="alert">{{ error }}</p>
  </div>
</template>

<style scoped>
.list {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 4px;
}
select {
  width: 132px;
}
.error {
  font-family: monospace;
  white-space: pre-wrap;
}
</style>
