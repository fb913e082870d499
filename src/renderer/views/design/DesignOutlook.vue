<script setup lang="ts">
// What the draft would do, before it is run.
import { CircleAlert, TriangleAlert } from 'lucide-vue-next';
import { computed, shallowRef, watchEffect } from 'vue';
import type { Inspection } from '../../../contract/drafts';
import { count, isBuiltIn, observableOf } from '../../../engine';
import type { Figure } from '../../../figures/marks/figure';
import FigureCanvas from '../../components/FigureCanvas.vue';
import FigureFrame from '../../components/FigureFrame.vue';
import SceneCanvas from '../../components/SceneCanvas.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { draft } from '../../state/draft';
import { centreVelocities } from '../../state/editing';
import { adviceOf, problemText } from '../../state/words';
import ModelEquation from './ModelEquation.vue';
import TablePreview from './TablePreview.vue';
import { kernelFigure } from './kernel-figure';
import { inspection, isElsewhere, problems, settled } from './problems';

/** The last sound plan stays, faded, while a value is half typed. */
const plan = shallowRef<Inspection['plan']>();
watchEffect(() => (plan.value = inspection.value?.plan ?? plan.value));

const builtIn = computed(() => (plan.value && isBuiltIn(plan.value.first) ? plan.value.first : undefined));
const typed = computed(() => (plan.value && !isBuiltIn(plan.value.first) ? plan.value.first : undefined));
const kernel = computed(() => plan.value && builtIn.value && kernelFigure(plan.value.kernels));
const scenes = computed(
  () =>
    plan.value && { parameters: plan.value.first, frames: [{ t: 0, state: plan.value.state, batches: [] }], notes: [] },
);

const chosen = shallowRef<string>();
const observables = computed(() => plan.value?.first.observables ?? []);
const observable = computed({
  get: () => observables.value.find((name) => name === chosen.value) ?? observables.value[0],
  set: (name) => (chosen.value = name),
});

const labelOf = (name: string): string => (plan.value ? observableOf(plan.value.first, name).label : name);

let latest: Figure | undefined;
const preview = useAnswer(
  () => [settled.value, chosen.value],
  async () =>
    (latest = await ask('preview', draft.value, chosen.value ?? null).catch(
      (error: unknown) => latest ?? Promise.reject(error as Error),
    )),
);
</script>

<template>
  <div class="stage scroll">
    <div v-if="plan && scenes" class="cards" :class="{ faded: problems.length }">
      <section v-if="typed" class="card equations">
        <h2>Equations</h2>
        <pre class="scroll grow small" tabindex="0" role="group" aria-label="The model's equations">{{
          typed.model.equations
        }}</pre>
      </section>
      <section v-if="builtIn" class="card">
        <h2>Equation</h2>
        <ModelEquation :parameters="builtIn" />
      </section>
      <section v-if="kernel" class="card">
        <h2>Kernel</h2>
        <FigureCanvas :figure="kernel" />
      </section>
      <section class="card">
        <h2 class="clip">
          Initial state ·
          <span class="symbols">N = {{ count(plan.first.particles) }}, d = {{ plan.first.dimension }}</span>
        </h2>
        <SceneCanvas :replay="scenes" label="The initial state" />
      </section>
    </div>
    <TablePreview v-if="inspection.value?.table" :table="inspection.value.table" />
    <p v-if="inspection.error" class="message bad"><CircleAlert />{{ inspection.error }}</p>
    <p v-for="problem in problems.slice(0, 2)" :key="problemText(problem)" class="message bad">
      <CircleAlert />{{ isElsewhere(problem) ? `Sweep ${(problem.sweep ?? 0) + 1}, ` : ''
      }}{{ problemText(problem).split('\n')[0] }}
    </p>
    <p v-for="warning in inspection.value?.plan?.warnings" :key="warning" class="message" role="status">
      <TriangleAlert /><span class="grow">{{ adviceOf({ field: '', message: warning }) }}</span>
      <button v-if="warning.includes('initial.centre')" @click="centreVelocities">Centre</button>
    </p>
    <section class="card grow preview" :class="{ faded: problems.length }">
      <div class="row">
        <h2 class="grow">Preview</h2>
        <select v-if="plan" v-model="observable" aria-label="Observable of the preview">
          <option v-for="name in observables" :key="name" :value="name">{{ labelOf(name) }}</option>
        </select>
      </div>
      <FigureFrame :answer="preview" />
    </section>
  </div>
</template>

<style scoped>
.cards {
  display: grid;
  flex: none;
  grid-template-columns: 1.35fr 1fr 1.1fr;
  gap: var(--gap);
  height: clamp(170px, 26vh, 290px);
}
.preview {
  min-height: 260px;
}
.stage > :not(.preview) {
  flex: none;
}
.equations {
  grid-column: span 2;
}
.equations pre {
  margin: 0;
}
.symbols {
  letter-spacing: 0;
  text-transform: none;
}
.faded :deep(canvas) {
  opacity: 0.35;
}
</style>
