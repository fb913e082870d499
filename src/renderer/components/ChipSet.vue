<script setup lang="ts" generic="T">
const { choices } = defineProps<{ choices: { value: T; label: string; help?: string }[] }>();
const model = defineModel<T[]>({ required: true });

function toggle(value: T): void {
  model.value = model.value.includes(value) ? model.value.filter((other) => other !== value) : [...model.value, value];
}
</script>

<template>
  <div class="row wrap grow" role="group">
    <button
      v-for="{ value, label, help } in choices"
      :key="label"
      type="button"
      class="chip"
      :title="help"
      :aria-pressed="model.includes(value)"
      @click="toggle(value)"
    >
      {{ label }}
    </button>
  </div>
</template>

<style scoped>
div {
  gap: 4px;
}
</style>
