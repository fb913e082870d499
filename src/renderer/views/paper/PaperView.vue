<script setup lang="ts">
import { BookOpen, Check, CircleAlert, CircleHelp, Download, Hourglass, Play, X } from 'lucide-vue-next';
import { computed, shallowRef } from 'vue';
import { VERDICTS, tallyOf } from '../../../contract/studies';
import { plural } from '../../../engine';
import ChoiceInput from '../../components/ChoiceInput.vue';
import EmptyState from '../../components/EmptyState.vue';
import StatusBadge from '../../components/StatusBadge.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { draft } from '../../state/shown';
import {
  annotate,
  experimentById,
  experiments,
  isActive,
  refreshHistory,
  revisionOf,
  showExperiment,
  titleOf,
} from '../../state/history';
import { announceSaved, confirmed } from '../../state/notices';
import PaperPlate from './PaperPlate.vue';

const SETTINGS = { paper: 'In the paper’s setting', draft: 'With the Design view’s model and initial state' };
const SIGNS = {
  holds: { icon: Check, color: 'good' },
  fails: { icon: X, color: 'bad' },
  inconclusive: { icon: CircleHelp, color: 'muted' },
};
const setting = shallowRef<keyof typeof SETTINGS>('paper');
const busy = shallowRef(false);

const studies = useAnswer(
  () => [
    experiments.value.at(-1)?.id,
    experiments.value.length,
    experiments.value.filter(({ trashed }) => trashed).length,
  ],
  () => ask('studies'),
);
const chosen = shallowRef<string>();
const study = computed(() => studies.value?.find(({ id }) => String(id) === chosen.value) ?? studies.value?.[0]);
const titles = computed(() =>
  (studies.value ?? []).map(({ id, title, createdAt }) => [id, `${title} · ${createdAt.slice(0, 10)}`]),
);
const ofStudy = <T,>(answer?: { id: number; value: T }): T | undefined =>
  answer?.id === study.value?.id ? answer?.value : undefined;
const plates = useAnswer(
  () => (study.value?.lost ? undefined : study.value?.id),
  async (id) => ({ id, value: await ask('studyFigures', id) }),
);
const parts = computed(() => Object.values(study.value?.parts ?? {}).flatMap((id) => experimentById(id) ?? []));
const trashed = computed(() => parts.value.filter((part) => part.trashed));
const restore = (): Promise<unknown> => Promise.all(trashed.value.map(({ id }) => annotate(id, { trashed: false })));
const isDone = computed(() => study.value?.lost === 0 && parts.value.every(({ status }) => status === 'done'));
const isRunning = computed(() => parts.value.some(isActive));
const judged = useAnswer(
  () =>
    isDone.value && study.value
      ? { id: study.value.id, revision: revisionOf(parts.value.map(({ id }) => id)) }
      : undefined,
  async ({ id }) => ({ id, value: await ask('claims', id) }),
);
const claims = computed(() => ofStudy(judged.value));

async function exportAll(id: number): Promise<void> {
  const { folder, replaced } = (await ask('pickStudyFolder')) ?? {};
  const question = {
    title: `Replace ${plural(replaced ?? 0, 'file')}?`,
    text: `${folder} holds an earlier export.`,
    yes: 'Replace',
  };
  if (folder && (!replaced || (await confirmed(question)))) await announceSaved(ask('exportStudy', id));
}

async function whileBusy(work: () => Promise<unknown>): Promise<void> {
  busy.value = true;
  await work().finally(() => (busy.value = false));
}

const run = (): Promise<void> =>
  whileBusy(() =>
    ask('runStudy', setting.value === 'draft' ? draft.value : {})
      .then(refreshHistory)
      .then(() => (chosen.value = undefined)),
  );
const resume = (): Promise<unknown> =>
  Promise.all(parts.value.filter(({ status }) => status !== 'done').map(({ id }) => ask('resume', id, 0)));
</script>

<template>
  <div class="view">
    <header class="toolbar">
      <h1>Paper</h1>
      <span class="grow clip muted">Jin, Wang and Wang, arXiv:2501.15152</span>
      <span class="muted">Next run:</span>
      <ChoiceInput v-model="setting" aria-label="Setting" :choices="SETTINGS" />
      <button :class="{ primary: !study }" :disabled="busy || isRunning" @click="run"><Play />Run the study</button>
      <button
        :class="{ primary: isDone }"
        :disabled="busy || !isDone"
        @click="whileBusy(() => exportAll(study?.id ?? 0))"
      >
        <Download />Export all…
      </button>
    </header>
    <div v-if="study" class="split">
      <div class="side" tabindex="0" role="group" aria-label="Claims and experiments">
        <section class="section">
          <h2>Study</h2>
          <select :value="study.id" aria-label="Study" @change="chosen = ($event.target as HTMLSelectElement).value">
            <option v-for="[id, title] in titles" :key="id" :value="id">{{ title }}</option>
          </select>
          <p v-if="study.lost" class="message bad">
            It has lost {{ plural(study.lost, 'experiment') }} for good, and cannot be judged. Run the study again.
          </p>
          <p v-else-if="trashed.length" class="message" role="status">
            <span class="grow">It has {{ plural(trashed.length, 'experiment') }} in the trash.</span>
            <button @click="restore">Restore</button>
          </p>
        </section>
        <section v-if="!study.lost" class="section claims">
          <h2>Claims{{ claims ? ` · ${tallyOf(claims)}` : '' }}</h2>
          <p v-if="parts[0]?.notes" class="small muted">{{ parts[0].notes }}</p>
          <div v-for="{ claim, measured, expected, verdict } in claims" :key="claim" class="claim">
            <component
              :is="SIGNS[verdict].icon"
              :class="SIGNS[verdict].color"
              role="img"
              aria-hidden="false"
              :aria-label="VERDICTS[verdict]"
            />
            <div>
              <h3 :class="{ bad: verdict === 'fails' }">
                {{ claim }}{{ verdict === 'inconclusive' ? ': inconclusive' : '' }}
              </h3>
              <p class="small">{{ measured }}.</p>
              <p class="small muted">Criterion: {{ expected }}.</p>
            </div>
          </div>
          <p v-if="!claims" :class="judged.error ? 'bad' : 'muted'">
            {{ judged.error ?? 'The claims are judged when every run is done.' }}
          </p>
          <div v-if="!isDone && !isRunning"><button class="primary" @click="resume">Resume the study</button></div>
        </section>
        <section class="section">
          <h2>Experiments</h2>
          <button v-for="part in parts" :key="part.id" class="quiet part" @click="showExperiment(part.id)">
            <span class="clip">{{ titleOf(part) }}</span><StatusBadge :experiment="part" />
          </button>
        </section>
      </div>
      <div class="scroll grow">
        <div class="plates">
          <PaperPlate v-for="figure in ofStudy(plates.value)" :key="`${study.id} ${figure.number}`" :figure="figure" />
        </div>
      </div>
    </div>
    <EmptyState v-else-if="studies.error" :icon="CircleAlert" title="The study cannot be read" :text="studies.error" />
    <EmptyState v-else-if="studies.loading" :icon="Hourglass" title="Looking for the study…" />
    <EmptyState
      v-else
      :icon="BookOpen"
      title="Reproduce the paper"
      text="Runs its study in a few seconds, draws its nine figures, and judges each of its claims from the runs. Then try it again with your own kernel or data."
    />
  </div>
</template>

<style scoped>
.side {
  width: clamp(360px, 29vw, 520px);
}
.claims {
  gap: var(--gap);
}
.claim {
  display: flex;
  gap: 8px;
}
.claim svg {
  margin-top: 2px;
  stroke-width: 3;
}
.good {
  color: var(--good);
}
.part {
  justify-content: space-between;
  color: var(--text);
}
.plates {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--gap);
  max-width: 1200px;
  margin: auto;
  padding: var(--gap);
}
</style>
