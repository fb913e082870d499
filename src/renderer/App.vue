<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { defineAsyncComponent, nextTick, watchEffect, type Component } from 'vue';
import type { MenuCommand, ViewName } from '../contract/requests';
import { valueOf } from '../engine';
import NavigationRail from './components/NavigationRail.vue';
import NoticeStack from './components/NoticeStack.vue';
import QueueBar from './components/QueueBar.vue';
import { bridge } from './state/bridge';
import { openFile, runDraft, saveDraft, startFrom, take } from './state/draft';
import { complain } from './state/notices';
import { session, view } from './state/session';
import CompareView from './views/compare/CompareView.vue';
import HistoryView from './views/history/HistoryView.vue';
import PaperView from './views/paper/PaperView.vue';
import WatchView from './views/watch/WatchView.vue';

const VIEWS: Record<ViewName, Component> = {
  // It brings KaTeX, which the other views need not wait for.
  design: defineAsyncComponent(() => import('./views/design/DesignView.vue')),
  history: HistoryView,
  compare: CompareView,
  watch: WatchView,
  paper: PaperView,
};

async function obey(command: MenuCommand): Promise<void> {
  if (command === 'new') return startFrom({}, "the paper's setting");
  if (command === 'open') return openFile('any');
  if (command === 'save') return saveDraft();
  if (command === 'run') return runDraft();
  view.value = command === 'find' ? 'history' : command;
  await nextTick();
  if (command === 'find') document.querySelector<HTMLElement>('input[type=search]')?.focus();
}

bridge.on('command', (command) => void obey(command).catch(complain));

useEventListener('dragover', (event) => event.preventDefault());
useEventListener('drop', (event) => {
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  bridge.drop(file).then(valueOf).then(take).catch(complain);
});

watchEffect(() => (document.title = `${session.database.split(/[\\/]/).pop()} – Flockbench`));
</script>

<template>
  <div class="shell">
    <NavigationRail />
    <main>
      <KeepAlive><component :is="VIEWS[view]" /></KeepAlive>
    </main>
    <QueueBar />
    <NoticeStack />
  </div>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: minmax(0, 1fr) auto / auto minmax(0, 1fr);
  height: 100%;
}
</style>
