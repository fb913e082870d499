<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { Experiment } from '../../../contract/experiments';
import { durationText } from '../../../engine';
import ExperimentPicker from '../../components/ExperimentPicker.vue';
import FieldRow from '../../components/FieldRow.vue';
import ModelDifference from '../../components/ModelDifference.vue';
import ParameterList from '../../components/ParameterList.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { labelText, leaveLabel, typeLabel } from '../../state/history';
import { modelNameOf } from '../../state/search';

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

const other = shallowRef<number>();
const sides = useAnswer(
  () => other.value,
  (second) =>
    Promise.all(
      [id, second].map(async (own) => ({ name: `#${own}`, parameters: (await ask('cases', own))[0].parameters })),
    ),
);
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
  <div class="row model">
    <h2>Model</h2>
    <span class="grow clip">{{ modelNameOf(experiment) || 'Cucker-Smale, built in' }}</span>
    <PopoverMenu label="Compare its text with" quiet><ExperimentPicker @pick="other = $event" /></PopoverMenu>
  </div>
  <p v-if="sides.error" class="small bad">{{ sides.error }}</p>
  <ModelDifference v-else-if="sides.value" :from="sides.value[0]" :to="sides.value[1]" />
  <h2>Provenance</h2>
  <ParameterList :rows="rows" />
  <h2>Design</h2>
  <pre class="scroll grow small" tabindex="0">{{ design }}</pre>
</template>

<style scoped>
.field {
  --label: 50px;
}
h2,
.model {
  margin-top: 8px;
}
.model h2 {
  margin: 0;
}
pre.grow {
  min-height: 120px;
  margin: 0;
  padding: 8px;
  border-radius: var(--radius);
  background: var(--ground);
}
</style>
