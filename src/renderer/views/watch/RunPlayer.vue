<script setup lang="ts">
import { Download, Film, Pause, Play, SlidersHorizontal } from 'lucide-vue-next';
import { computed, shallowRef, useTemplateRef } from 'vue';
import { MOVIE_FORMATS, type MovieFormat, type Replay, type RunName } from '../../../contract/runs';
import { isFull, observableOf } from '../../../engine';
import type { FigureInput } from '../../../figures/spec';
import ChoiceInput from '../../components/ChoiceInput.vue';
import FieldRow from '../../components/FieldRow.vue';
import FigureFrame from '../../components/FigureFrame.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import SceneCanvas from '../../components/SceneCanvas.vue';
import TextInput from '../../components/TextInput.vue';
import TimeSlider from '../../components/TimeSlider.vue';
import { usePlayback } from '../../components/playback';
import { columnsOf, isSound, viewAlong, viewsOf, type View } from '../../components/scene-views';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { startFrom } from '../../state/editing';
import { announceSaved } from '../../state/notices';

const { run, replay, colorError = undefined } = defineProps<{ run: RunName; replay: Replay; colorError?: string }>();
const colorBy = defineModel<string>('colorBy');

/** At normal speed, whatever the run's length. */
const SECONDS = 10;
const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 4];

const speed = shallowRef(1);
const showsBatches = shallowRef(true);
const follows = shallowRef(false);
const scene = useTemplateRef('scene');
const last = computed(() => replay.frames.length - 1);
const { place, index, playing, play, pause } = usePlayback(last, () => SECONDS / speed.value);
const frame = computed(() => replay.frames[index.value]);

const views = computed(() => viewsOf(replay.parameters));
const picked = shallowRef<View>();
const view = computed(() => picked.value ?? views.value[0]);
const columns = computed(() => columnsOf(replay.parameters));
const axes = computed(() => [0, 1].map((k) => (view.value.axes[k] ?? columns.value[k]).label));

function pickAxis(axis: number, label: string | undefined): void {
  const along = axes.value
    .with(axis, label ?? '')
    .flatMap((own) => columns.value.filter((column) => column.label === own));
  picked.value = viewAlong(along, columns.value);
}

const labelsOf = (items: { label: string }[]): Record<string, string> =>
  Object.fromEntries(items.map(({ label }) => [label, label]));
const hasDiverged = computed(() => !isSound(frame.value.state));

const chosen = shallowRef<string>();
const observables = computed(() =>
  Object.fromEntries(replay.parameters.observables.map((name) => [name, observableOf(replay.parameters, name).label])),
);
const observable = computed({
  get: () => (chosen.value && chosen.value in observables.value ? chosen.value : replay.parameters.observables[0]),
  set: (name) => (chosen.value = name),
});
const series = useAnswer(
  (): FigureInput => ({
    panels: [
      {
        sources: [{ experiment: run.experiment, cases: [run.case] }],
        y: observable.value,
        yLabel: observable.value,
        highlight: true,
        replicate: run.replicate,
      },
    ],
  }),
  (spec) => ask('figure', spec),
);

const seek = (t: number): unknown =>
  (place.value = Math.max(
    0,
    replay.frames.findLastIndex((other) => other.t <= t),
  ));
const saveImage = async (): Promise<void> =>
  announceSaved(
    ask('saveFrame', (await scene.value?.png()) ?? new Uint8Array(), `experiment ${run.experiment} t ${frame.value.t}`),
  );
const tableOfRun = computed(() => ({ experiments: [run.experiment], case: run.case, replicate: [run.replicate] }));

const isFilming = shallowRef(false);

async function saveMovie(format: MovieFormat): Promise<void> {
  isFilming.value = true;
  const saving = ask('exportMovie', { ...run, colorBy: replay.coloring?.text }, format);
  await announceSaved(saving).finally(() => (isFilming.value = false));
}

const restart = async (): Promise<void> =>
  startFrom(await ask('designFromFrame', run, frame.value.t), `the frame at t = ${frame.value.t}`);
</script>

<template>
  <div class="stage">
    <div class="card scene">
      <div class="row wrap">
        <ChoiceInput
          :model-value="view.label"
          aria-label="View"
          :choices="labelsOf([...views, view])"
          @update:model-value="picked = views.find(({ label }) => label === $event) ?? view"
        />
        <PopoverMenu v-if="columns.length > 1" label="Axes" stays>
          <FieldRow v-for="(label, axis) in ['Across', 'Up']" :key="label" v-slot="{ control }" :label="label">
            <ChoiceInput
              :model-value="axes[axis]"
              :choices="labelsOf(columns)"
              v-bind="control"
              @update:model-value="pickAxis(axis, $event)"
            />
          </FieldRow>
        </PopoverMenu>
        <TextInput
          v-model="colorBy"
          class="color"
          aria-label="Colour by"
          :aria-invalid="colorError !== undefined"
          placeholder="Colour by, as in norm(v) or cluster(0.5)"
        />
        <span v-if="colorError" class="small bad grow" role="alert">{{ colorError.split('\n')[0] }}</span>
      </div>
      <SceneCanvas
        ref="scene"
        :replay="replay"
        :index="index"
        :view="view"
        :follows="follows"
        :shows-batches="showsBatches"
        titled
        :label="`The particles at t = ${frame.t}`"
      />
      <div class="row">
        <button class="primary play" @click="playing ? pause() : play()">
          <component :is="playing ? Pause : Play" />{{ playing ? 'Pause' : 'Play' }}
        </button>
        <TimeSlider v-model="place" aria-label="Time" :last="last" :t="frame.t" />
        <output aria-label="Current time" aria-live="off">t = {{ frame.t }}</output>
        <select v-model="speed" aria-label="Speed">
          <option v-for="factor in SPEEDS" :key="factor" :value="factor">{{ factor }}×</option>
        </select>
        <button
          v-if="!isFull(replay.parameters)"
          :aria-pressed="showsBatches"
          title="Join the members of the latest period's batches"
          @click="showsBatches = !showsBatches"
        >
          Batches
        </button>
        <button :aria-pressed="follows" title="Fit the view and the arrows to each frame" @click="follows = !follows">
          Follow
        </button>
        <PopoverMenu label="Export frame" :icon="Download">
          <p v-if="hasDiverged" class="small muted">The run has diverged, so this frame is empty.</p>
          <button class="item" :disabled="hasDiverged" @click="saveImage">Image as PNG…</button>
          <button
            class="item"
            :disabled="hasDiverged"
            @click="announceSaved(ask('exportTable', { ...tableOfRun, table: 'states', at: [frame.t] }, 'csv'))"
          >
            State as CSV…
          </button>
          <button class="item" @click="announceSaved(ask('exportTable', { ...tableOfRun, table: 'batches' }, 'csv'))">
            The run’s batches as CSV…
          </button>
        </PopoverMenu>
        <PopoverMenu :label="isFilming ? 'Filming…' : 'Movie'" :icon="Film" :disabled="isFilming">
          <button v-for="format in MOVIE_FORMATS" :key="format" class="item" @click="saveMovie(format)">
            As {{ format.toUpperCase() }}…
          </button>
        </PopoverMenu>
        <button title="Use this frame as a new experiment's initial state" :disabled="hasDiverged" @click="restart">
          <SlidersHorizontal />Start from here
        </button>
      </div>
    </div>
    <div class="card series">
      <div class="about">
        <ChoiceInput v-model="observable" aria-label="Observable" :choices="observables" />
        <p class="small muted">This run, over the median and the 5–95% band of its case. Click to go to a time.</p>
        <p v-for="note in replay.notes" :key="note" class="small muted">{{ note }}</p>
        <p v-if="view.axes.length > 2" class="small muted">Drag the particles to turn them.</p>
      </div>
      <FigureFrame :answer="series" bare :cursor="frame.t" @seek="seek" />
    </div>
  </div>
</template>

<style scoped>
.color {
  width: 300px;
}
.scene {
  flex: 5;
  gap: 10px;
}
.series {
  flex: 2;
  flex-direction: row;
  gap: var(--gap);
  min-height: 170px;
}
.about {
  display: grid;
  flex: none;
  gap: 6px;
  align-content: start;
  width: 220px;
}
.play {
  width: 80px;
}
output {
  min-width: 62px;
}
</style>
