<script setup lang="ts">
import { onUnmounted, shallowRef } from 'vue';
import { isNumeric, parseValues, type Field } from '../../../engine';
import { plainMessage } from '../../state/answer';
import { typingProblems } from './problems';

const { name, field } = defineProps<{ name: string; field: Field }>();
const values = defineModel<unknown[]>({ required: true });

// A formula may hold commas, so texts are parted by semicolons.
const text = shallowRef(values.value.join(isNumeric(field) ? ', ' : '; '));

function typed({ target }: Event): void {
  text.value = (target as HTMLInputElement).value;
  try {
    values.value = isNumeric(field)
      ? parseValues(name, text.value, field.type === 'integer')
      : text.value
          .split(';')
          .map((item) => item.trim())
          // An empty batchBy is a case too: batches at random.
          .filter((item) => item || name === 'batchBy');
    typingProblems.delete(name);
  } catch (error) {
    typingProblems.set(name, plainMessage(error));
  }
}

onUnmounted(() => typingProblems.delete(name));
</script>

<template>
  <input :value="text" @input="typed" />
</template>
