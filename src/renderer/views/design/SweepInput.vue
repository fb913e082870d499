<script setup lang="ts">
import { isNumeric, type Field } from '../../../engine';
import { useTypedText } from '../../components/typed-text';

const { name, field } = defineProps<{ name: string; field: Field }>();
const values = defineModel<unknown[] | string>({ required: true });

// A formula may hold commas, so texts are parted by semicolons.
const write = (list: unknown[] | string): string => [list].flat().join(isNumeric(field) ? ', ' : '; ');

function read(written: string): unknown[] | string {
  const items = written.split(';').map((item) => item.trim());
  // An empty batchBy is a case too: batches at random.
  return isNumeric(field) ? written : items.filter((item) => item || name === 'batchBy');
}

const { text, typed } = useTypedText(values, read, write);
</script>

<template>
  <input :value="text" @input="typed" />
</template>
