<script setup lang="ts">
import { computed } from 'vue';
import { axisText, differingKeys, settingOf, valueText } from '../../../figures/cases/labels';
import { candidates, chosen } from './chosen';

import ModelDifference from '../../components/ModelDifference.vue';

const MOST_COLUMNS = 200;

const keys = computed(() => differingKeys(chosen.value));
const shown = computed(() => chosen.value.slice(0, MOST_COLUMNS));

/** A case of each text. The built-in model counts as one, since its kernel is in the table. */
const models = computed(() =>
  [...Map.groupBy(shown.value, (subject) => settingOf(subject, 'model.equations')).values()].map(
    ([{ experiment, parameters }]) => ({ name: `#${experiment}`, parameters }),
  ),
);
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
      <ModelDifference v-for="other in models.slice(1)" :key="other.name" class="texts" :from="models[0]" :to="other" />
    </div>
  </div>
</template>

<style scoped>
.texts {
  padding: 6px 10px;
}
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
