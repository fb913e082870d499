<script setup lang="ts">
// The gallery's models as pictures, each simulated when the gallery is first opened.
import { X } from 'lucide-vue-next';
import { shallowReactive, shallowRef, useTemplateRef } from 'vue';
import type { Gallery, GalleryEntry } from '../../../contract/drafts';
import type { Replay } from '../../../contract/runs';
import IconButton from '../../components/IconButton.vue';
import SceneCanvas from '../../components/SceneCanvas.vue';
import { ask } from '../../state/bridge';
import { figureOpener } from '../../state/comparison';
import { startFrom } from '../../state/editing';
import { notify } from '../../state/notices';

const FRAMES = 40;

const element = useTemplateRef('element');
const gallery = shallowRef<Gallery>();
const pictures = shallowReactive(new Map<string, Replay>());

async function open(): Promise<void> {
  gallery.value ??= await ask('gallery');
  element.value?.showModal();
  for (const { name, example } of gallery.value.models)
    if (element.value?.open && !pictures.has(name)) pictures.set(name, await ask('glimpse', example, FRAMES));
}

function choose({ example }: GalleryEntry): void {
  element.value?.close();
  startFrom(example, `“${String(example.name)}”`);
}

async function show(name: string): Promise<void> {
  element.value?.close();
  notify({ text: 'Its experiments are running. The figure opens when they are done.' });
  const present = figureOpener();
  const spec = await ask('showcase', name);
  if (spec) present(spec);
}

defineExpose({ open });
</script>

<template>
  <dialog ref="element" aria-labelledby="gallery">
    <div class="row">
      <h3 id="gallery">Gallery</h3>
      <p class="grow muted">Pick a model to watch and change, or have its known answer measured.</p>
      <IconButton :icon="X" label="Close the gallery" @click="element?.close()" />
    </div>
    <ul>
      <li v-for="model in gallery?.models" :key="model.name" class="card">
        <button class="picture" :aria-label="String(model.example.name)" data-once @click="choose(model)">
          <SceneCanvas
            v-if="pictures.has(model.name)"
            :replay="pictures.get(model.name)!"
            :index="pictures.get(model.name)!.frames.length - 1"
            :options="{ view: 'auto', follow: true }"
            small
            label="Its particles"
          />
          <span v-else class="grow" />
          <b class="clip">{{ model.example.name }}</b>
        </button>
        <button
          class="quiet slim small"
          :title="model.answer"
          :aria-label="`Known answer: ${model.example.name}`"
          data-once
          @click="show(model.name)"
        >
          Known answer
        </button>
      </li>
      <li v-for="{ name, title, notes } in gallery?.studies" :key="name" class="card study">
        <h2>Beyond the paper</h2>
        <b>{{ title }}</b>
        <p class="grow small muted">{{ notes }}</p>
        <button class="quiet slim small" :aria-label="`Run and draw: ${title}`" data-once @click="show(name)">
          Run and draw
        </button>
      </li>
    </ul>
  </dialog>
</template>

<style scoped>
dialog {
  width: min(1280px, 94vw);
  max-height: 92vh;
}
ul {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(210px, 1fr));
  gap: var(--gap);
  margin-top: 8px;
}
li {
  gap: 2px;
  padding: 4px;
}
.study {
  padding: 10px 10px 4px;
}
.picture {
  flex-direction: column;
  gap: 0;
  align-items: stretch;
  height: 186px;
  padding: 2px;
  border-color: transparent;
}
.picture:hover {
  border-color: var(--accent);
  background: none;
}
</style>
