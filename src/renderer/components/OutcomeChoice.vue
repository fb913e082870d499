<script setup lang="ts">
// The outcomes that are offered ready-made, and those that have names.
import { nameOfOutcome, usualOutcomes } from '../../engine';

const { observables, named = [] } = defineProps<{ observables: string[]; named?: string[] }>();
const emit = defineEmits<{ pick: [definition: string, expression: string] }>();

const THRESHOLD = 1e-4;

function picked({ target }: Event): void {
  const select = target as HTMLSelectElement;
  const [definition, expression] = JSON.parse(select.value) as string[];
  select.value = '';
  emit('pick', definition, expression);
}
</script>

<template>
  <select aria-label="Ready-made outcome" @change="picked">
    <option value="" disabled selected>Ready-made…</option>
    <optgroup v-if="named.length" label="Named">
      <option v-for="text in named" :key="text" :value="JSON.stringify([text, nameOfOutcome(text) ?? text])">
        {{ text }}
      </option>
    </optgroup>
    <optgroup v-for="observable in observables" :key="observable" :label="observable">
      <option
        v-for="{ label, name, expression } in usualOutcomes(observable, THRESHOLD)"
        :key="label"
        :value="JSON.stringify([`${name} = ${expression}`, expression])"
      >
        {{ label }}: {{ expression }}
      </option>
    </optgroup>
  </select>
</template>
