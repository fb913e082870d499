<script setup lang="ts">
import ChoiceInput from './ChoiceInput.vue';
import FieldRow from './FieldRow.vue';
import ListInput from './ListInput.vue';
import NumberInput from './NumberInput.vue';
import TextInput from './TextInput.vue';

/** A choice, a number (`number` being its placeholder), a tick, a list, a formula, or else text. */
const {
  choices = undefined,
  unset = undefined,
  number = undefined,
  error = undefined,
} = defineProps<{
  label: string;
  choices?: Record<string, string>;
  unset?: string;
  number?: string;
  error?: string;
  check?: boolean;
  list?: boolean;
  formula?: boolean;
}>();
const model = defineModel<unknown>();
</script>

<template>
  <FieldRow v-slot="{ control }" :label="label" :error="error">
    <ChoiceInput
      v-if="choices"
      :model-value="model as string"
      :choices="choices"
      :unset="unset"
      v-bind="control"
      @update:model-value="model = $event"
    />
    <NumberInput v-else-if="number" v-model="model" :placeholder="number" v-bind="control" />
    <ListInput v-else-if="list" v-model="model" :placeholder="unset" v-bind="control" />
    <TextInput
      v-else-if="formula"
      :model-value="model as string"
      :placeholder="unset"
      v-bind="control"
      @update:model-value="model = $event"
    />
    <input v-else-if="check" v-model="model" type="checkbox" v-bind="control" />
    <input
      v-else
      :value="model"
      :placeholder="unset"
      maxlength="500"
      v-bind="control"
      @input="model = ($event.target as HTMLInputElement).value || undefined"
    />
  </FieldRow>
</template>
