<script setup lang="ts">
import { shallowRef } from 'vue';
import { isNumeric, type Field } from '../../../engine';

const { name, field } = defineProps<{ name: string; field: Field }>();
const values = defineModel<unknown[] | string>({ required: true });

// A formula may hold commas, so texts are parted by semicolons.
const text = shallowRef([values.value].flat().join(isNumeric(field) ? ', ' : '; '));

function typed({ target }: Event): void {
  text.value = (target as HTMLInputElement).value;
  const items = text.value.split(';').map((item) => item.trim());
  // An empty batchBy is a case too: batches at random.
  values.value = isNumeric(field) ? text.value : items.filter((item) => item || name === 'batchBy');
}
</script>

<template>
  <input :value="text" @input="typed" />
</template>
