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
  grid-template-columns: fit-content(50%) minmax(min-content, 1fr);
  gap: 3px 16px;
  align-content: start;
}
dd {
  overflow-wrap: break-word;
  max-width: 60ch;
}
</style>
