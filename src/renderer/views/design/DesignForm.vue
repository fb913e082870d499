<script setup lang="ts">
import { FileUp, X } from 'lucide-vue-next';
import { computed, shallowRef } from 'vue';
import { FIELDS, FLOCK_OBSERVABLES, dimensionNeeded, wordsOf } from '../../../engine';
import { valueText } from '../../../figures/cases/labels';
import ChipSet from '../../components/ChipSet.vue';
import FieldRow from '../../components/FieldRow.vue';
import IconButton from '../../components/IconButton.vue';
import { kernelKeys, openFile, setKey, setTable, valueOfKey } from '../../state/draft';
import ParameterField from './ParameterField.vue';
import SweepSection from './SweepSection.vue';
import { inspection, problemOf } from './problems';

const file = computed(() => valueOfKey('initial.file'));
const observables = computed({
  get: () => valueOfKey('observables') as string[],
  set: (names) => setKey('observables', names),
});
const dimension = computed(() => inspection.value?.plan?.first.dimension ?? Number(valueOfKey('dimension')));
const choices = computed(() =>
  Object.entries(FLOCK_OBSERVABLES)
    .filter(
      ([name, observable]) => dimensionNeeded(observable) <= (dimension.value || 1) || observables.value.includes(name),
    )
    .map(([name, { help }]) => ({ value: name, label: name, help })),
);
const hasFrames = computed(
  () =>
    inspection.value?.table?.mapping?.time !== undefined ||
    valueOfKey('initial.frame') !== undefined ||
    valueOfKey('initial.frameRate') !== 1,
);
const notes = computed({ get: () => String(valueOfKey('notes')), set: (text) => setKey('notes', text) });
const tags = shallowRef((valueOfKey('tags') as string[]).join(', '));
const helpOf = (key: string): string | undefined => FIELDS.get(key)?.description;
</script>

<template>
  <section class="section">
    <h2>Method</h2>
    <ParameterField v-for="name in ['method', 'batchSize', 'tau', 'endTime', 'replicates']" :key="name" :name="name" />
  </section>
  <section class="section">
    <h2>Model</h2>
    <ParameterField
      v-for="name in ['model.coupling', 'model.kernel.type', ...[...kernelKeys].map((key) => `model.kernel.${key}`)]"
      :key="name"
      :name="name"
    />
    <ParameterField name="model.kernel.floor" unset="none" />
  </section>
  <section class="section">
    <h2>Initial state</h2>
    <FieldRow
      v-slot="{ control }"
      label="File"
      :help="helpOf('initial.file')"
      :error="problemOf('initial.file') || problemOf('initial.columns')"
    >
      <button
        class="file"
        :title="control.title"
        :aria-describedby="control['aria-describedby']"
        @click="openFile('table')"
      >
        <FileUp /><span class="clip">{{ file === undefined ? 'Read a table…' : valueText('initial.file', file) }}</span>
      </button>
      <IconButton v-if="file !== undefined" :icon="X" label="Draw the state instead" @click="setTable(undefined)" />
    </FieldRow>
    <template v-if="file === undefined">
      <ParameterField
        v-for="name in [
          'particles',
          'dimension',
          'initial.distribution',
          'initial.positionScale',
          'initial.velocityScale',
          'initial.seed',
          'initial.perReplicate',
        ]"
        :key="name"
        :name="name"
      />
    </template>
    <template v-else>
      <ParameterField v-if="hasFrames" name="initial.frame" unset="the first" />
      <ParameterField v-if="hasFrames" name="initial.frameRate" />
      <p v-for="note in inspection.value?.notes" :key="note" class="small muted">{{ note }}</p>
    </template>
  </section>
  <section class="section">
    <h2>Record</h2>
    <ChipSet v-model="observables" :choices="choices" aria-label="Observables" />
    <p v-if="problemOf('observables')" class="small bad" role="alert">{{ problemOf('observables') }}</p>
    <ParameterField name="recordEvery" />
  </section>
  <section class="section">
    <h2>Numerics</h2>
    <ParameterField name="dt" unset="as τ" />
    <ParameterField v-for="name in ['integrator', 'reference', 'summation', 'seed']" :key="name" :name="name" />
  </section>
  <SweepSection />
  <section class="section">
    <h2>Labels</h2>
    <FieldRow v-slot="{ control }" label="Tags" :help="helpOf('tags')" :error="problemOf('tags')"
      ><input v-model="tags" placeholder="parted by commas" v-bind="control" @input="setKey('tags', wordsOf(tags))"
    /></FieldRow>
    <FieldRow v-slot="{ control }" label="Notes" :help="helpOf('notes')" :error="problemOf('notes')">
      <textarea v-model="notes" rows="3" v-bind="control" />
    </FieldRow>
  </section>
</template>

<style scoped>
.file {
  flex: 1;
  justify-content: start;
}
.file:last-child {
  margin-right: 34px;
}
</style>
