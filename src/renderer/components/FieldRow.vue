<script setup lang="ts">
import { useId } from 'vue';

/** The slot gets the attributes that tie its control to the label, the help and the error. */
const {
  symbol = '',
  help = '',
  error = '',
} = defineProps<{ label: string; symbol?: string; help?: string; error?: string }>();
const id = useId();
</script>

<template>
  <div class="field">
    <label :id="`${id}-label`" :for="id" :title="help"
      >{{ label }} <i v-if="symbol" class="muted">{{ symbol }}</i></label
    >
    <div class="row">
      <slot
        :control="{
          id,
          'aria-labelledby': `${id}-label`,
          'aria-invalid': error ? true : undefined,
          'aria-describedby': `${id}-note`,
          title: help,
        }"
      />
    </div>
    <p v-if="error" :id="`${id}-note`" class="note small bad" :class="{ pointing: error.includes('\n') }" role="alert">
      {{ error }}
    </p>
    <p v-else :id="`${id}-note`" class="note">
      <span class="unseen">{{ help }}</span><slot name="note" />
    </p>
  </div>
</template>

<style scoped>
.field {
  position: relative;
  display: grid;
  grid-template-columns: var(--label, 118px) minmax(0, 1fr);
  column-gap: 8px;
  align-items: center;
}
label i {
  font-family: 'DejaVu Sans', sans-serif;
  font-style: normal;
}
.row > :deep(:is(input:not([type='checkbox']), select, textarea)) {
  flex: 1;
  width: 0;
}
.note {
  grid-column: 1 / -1;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
.pointing {
  font-family: monospace;
}
</style>
