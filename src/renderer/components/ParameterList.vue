<script setup lang="ts">
defineProps<{ rows: [name: string, value: string][] }>();
</script>

<template>
  <dl>
    <template v-for="[name, value] in rows" :key="name">
      <dt class="muted">{{ name }}</dt>
      <dd>{{ value }}</dd>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: max-content minmax(0, 1fr);
  gap: 3px 16px;
  align-content: start;
}
dd {
  overflow-wrap: anywhere;
}
</style>
