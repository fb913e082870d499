<script setup lang="ts">
import { computed } from 'vue';
import type { Experiment } from '../../../contract/experiments';
import { durationText } from '../../../engine';
import FieldRow from '../../components/FieldRow.vue';
import ParameterList from '../../components/ParameterList.vue';
import { labelText, leaveLabel, typeLabel } from '../../state/history';

const { experiment } = defineProps<{ experiment: Experiment }>();

// These belong to this experiment even if another is selected before the field loses the focus.
const { id } = experiment;
const rows = computed((): [string, string][] => [
  ['Number', `${id} in this database`],
  ['Identity', experiment.uuid],
  ['Started', experiment.startedAt ? new Date(experiment.startedAt).toLocaleString() : 'not yet'],
  ['Duration', durationText(experiment.seconds)],
  ['Version', `Flockbench ${experiment.productVersion}, random stream ${experiment.streamVersion}`],
  ['Platform', experiment.platform],
]);
const design = computed(() => JSON.stringify(JSON.parse(experiment.design), null, 2));
</script>

<template>
  <FieldRow v-slot="{ control }" label="Tags"
    ><input
      :value="labelText(experiment, 'tags')"
      placeholder="parted by commas"
      v-bind="control"
      @input="typeLabel(id, 'tags', $event)"
      @change="leaveLabel(id, 'tags')"
  /></FieldRow>
  <FieldRow v-slot="{ control }" label="Notes">
    <textarea
      :value="labelText(experiment, 'notes')"
      rows="4"
      maxlength="100000"
      v-bind="control"
      @input="typeLabel(id, 'notes', $event)"
      @change="leaveLabel(id, 'notes')"
    />
  </FieldRow>
  <h2>Provenance</h2>
  <ParameterList :rows="rows" />
  <h2>Design</h2>
  <pre class="scroll grow small" tabindex="0">{{ design }}</pre>
</template>

<style scoped>
.field {
  --label: 50px;
}
h2 {
  margin-top: 8px;
}
pre {
  margin: 0;
  padding: 8px;
  border-radius: var(--radius);
  background: var(--ground);
}
</style>
