<script setup lang="ts">
import { useElementVisibility } from '@vueuse/core';
import { Pencil } from 'lucide-vue-next';
import { shallowRef, useTemplateRef, watch } from 'vue';
import type { PaperFigure } from '../../../contract/studies';
import { freeName } from '../../../engine';
import FigureFrame from '../../components/FigureFrame.vue';
import { useAnswer } from '../../state/answer';
import { ask } from '../../state/bridge';
import { openFigure } from '../../state/figure';
import { revisionOf } from '../../state/history';

const { figure } = defineProps<{ figure: PaperFigure }>();

// Nine figures at once would stall the window, so each waits to be scrolled to.
const wasSeen = shallowRef(false);
watch(useElementVisibility(useTemplateRef('plate')), (visible) => (wasSeen.value ||= visible));

const answer = useAnswer(
  () =>
    wasSeen.value
      ? { spec: figure.spec, revision: revisionOf([figure.spec.panels[0].sources[0].experiment]) }
      : undefined,
  ({ spec }) => ask('figure', spec),
);

async function edit(): Promise<void> {
  const taken = (await ask('savedFigures')).map(({ name }) => name);
  openFigure(figure.spec, freeName(`Figure ${figure.number}, redrawn`, taken));
}
</script>

<template>
  <figure ref="plate" class="card" :class="figure.spec.size">
    <div class="picture" :style="{ aspectRatio: answer.value && `${answer.value.width} / ${answer.value.height}` }">
      <FigureFrame :answer="answer" as-page bare />
    </div>
    <figcaption class="row">
      <p class="grow">
        <b>Figure {{ figure.number }}.</b> {{ figure.caption }}
        <span class="muted">{{ answer.value?.notes.join(' ') }}</span>
      </p>
      <button :aria-label="`Edit figure ${figure.number}`" @click="edit"><Pencil />Edit</button>
    </figcaption>
  </figure>
</template>

<style scoped>
figure {
  gap: 10px;
  padding: var(--gap);
}
.double {
  grid-column: 1 / -1;
}
.picture {
  display: flex;
  aspect-ratio: 175 / 68;
}
.single .picture {
  aspect-ratio: 85 / 66;
}
figcaption {
  gap: var(--gap);
  align-items: start;
}
</style>
