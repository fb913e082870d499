<script setup lang="ts">
import type { NetworkPreview } from '../../../contract/drafts';
import { plural } from '../../../engine';

defineProps<{ network: NetworkPreview }>();
</script>

<template>
  <section class="card">
    <h2>The file of {{ network.name }} as read · {{ plural(network.totalRows, 'row') }}</h2>
    <div class="scroll" tabindex="0" role="group" :aria-label="`The first rows of ${network.name}`">
      <table class="small">
        <tbody>
          <tr v-for="(row, r) in network.rows" :key="r">
            <td v-for="(cell, k) in row" :key="k">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </section>
</template>

<style scoped>
section {
  flex: none;
  max-height: 110px;
}
table {
  width: auto;
}
td {
  padding: 2px 24px 2px 0;
}
</style>
