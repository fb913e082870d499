<script setup lang="ts">
import { computed } from 'vue';
import { axisText, differingKeys, settingOf, valueText } from '../../../figures/cases/labels';
import { candidates, chosen } from './chosen';

const MOST_COLUMNS = 200;

const keys = computed(() => differingKeys(chosen.value));
const shown = computed(() => chosen.value.slice(0, MOST_COLUMNS));
</script>

<template>
  <div v-if="keys.length" class="card">
    <div class="scroll" tabindex="0" role="group" aria-label="What differs">
      <table class="small">
        <thead>
          <tr>
            <th>What differs</th>
            <th v-for="{ experiment, number } in shown" :key="`${experiment} ${number}`">
              {{ candidates.size > 1 ? `#${experiment}, case` : 'Case' }} {{ number }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="key in keys" :key="key">
            <th scope="row">{{ axisText(key) }}</th>
            <td v-for="(subject, k) in shown" :key="k">{{ valueText(key, settingOf(subject, key)) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.card {
  flex: none;
  max-height: 24%;
  padding: 2px 4px;
}
tbody th {
  font-weight: 500;
}
tbody tr:last-child > * {
  border: 0;
}
</style>
