<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core';
import { FolderOpen, LayoutGrid, Play, Save } from 'lucide-vue-next';
import { computed, shallowRef, useTemplateRef } from 'vue';
import { bytesText, durationText, plural } from '../../../engine';
import ExperimentPicker from '../../components/ExperimentPicker.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import {
  noticeChangedFiles,
  openFile,
  runDraft,
  saveDraft,
  startFromExperiment,
  starting,
} from '../../state/design-actions';
import { loads, valueOfKey } from '../../state/draft';
import { setKey, startFrom } from '../../state/editing';
import { experiments } from '../../state/history';
import { complain } from '../../state/notices';
import { session } from '../../state/session';
import { view } from '../../state/view';
import DesignForm from './DesignForm.vue';
import DesignOutlook from './DesignOutlook.vue';
import GalleryDialog from './GalleryDialog.vue';
import RecentDesigns from './RecentDesigns.vue';
import { inspection, problems } from './problems';

const name = computed({ get: () => String(valueOfKey('name')), set: (text) => setKey('name', text) });

const forecast = computed(() => {
  const plan = inspection.value?.plan;
  if (problems.value.length || !plan) return problems.value.length ? plural(problems.value.length, 'problem') : '';
  return `${plural(plan.cases, 'case')} · ${plural(plan.runs, 'run')} · about ${durationText(0.1 + plan.seconds / Math.min(session.workers, session.cores))}${plan.doubt ? ', hard to tell' : ''} · ${bytesText(plan.bytes)}`;
});

useIntervalFn(() => view.value === 'design' && noticeChangedFiles().catch(complain), 1000);

/** The help of the control that has the focus. */
const help = shallowRef('');
const gallery = useTemplateRef('gallery');
</script>

<template>
  <div class="view">
    <header class="toolbar">
      <h1>Design</h1>
      <input v-model="name" class="name" aria-label="Name" placeholder="Name the experiment" maxlength="500" />
      <button @click="gallery?.open()"><LayoutGrid />Gallery</button>
      <PopoverMenu label="Start from" :icon="FolderOpen">
        <button class="item" @click="startFrom({}, 'the paper’s setting')">The paper’s setting</button>
        <button class="item" @click="openFile('any')">An experiment or data file…</button>
        <h2>Examples</h2>
        <button
          v-for="(example, k) in session.examples"
          :key="k"
          class="item"
          :title="String(example.notes)"
          @click="startFrom(example, 'the example')"
        >
          {{ example.name }}
        </button>
        <template v-if="experiments.length">
          <h2>Past experiments</h2>
          <ExperimentPicker @pick="startFromExperiment" />
        </template>
      </PopoverMenu>
      <RecentDesigns />
      <button :disabled="problems.length > 0" @click="saveDraft"><Save />Save as…</button>
      <span class="grow number clip" :class="problems.length ? 'bad' : 'muted'" role="status" aria-label="Forecast">{{
        forecast
      }}</span>
      <button class="primary" :disabled="problems.length > 0 || starting" @click="runDraft"><Play />Run</button>
    </header>
    <div class="split">
      <div class="side" @focusin="help = ($event.target as HTMLElement).title" @focusout="help = ''">
        <div class="scroll grow"><DesignForm :key="loads" @gallery="gallery?.open()" /></div>
        <p class="help small muted" aria-hidden="true">
          {{ help || 'Help on the field in focus appears here. A data or experiment file can be dropped anywhere.' }}
        </p>
      </div>
      <DesignOutlook />
    </div>
    <GalleryDialog ref="gallery" />
  </div>
</template>

<style scoped>
.name {
  width: clamp(130px, 14vw, 420px);
  margin-left: 8px;
}
.side {
  display: flex;
  flex-direction: column;
  width: clamp(350px, 24vw, 420px);
  overflow: clip;
}
.help {
  flex: none;
  height: 66px;
  overflow: clip;
  padding: 7px var(--gap);
  border-top: 1px solid var(--line);
  background: var(--ground);
}
</style>
