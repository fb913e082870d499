<script setup lang="ts">
import { FolderOpen, Save, Trash2 } from 'lucide-vue-next';
import { shallowRef } from 'vue';
import type { SavedFigure } from '../../../contract/figures';
import { experimentsIn } from '../../../figures/sources';
import IconButton from '../../components/IconButton.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import RecentList from '../../components/RecentList.vue';
import { ask } from '../../state/bridge';
import { saveFigure } from '../../state/comparison';
import {
  emptyFigure,
  figureDocument,
  figureName,
  openFigure,
  reopenFigure,
  type FigureDraft,
} from '../../state/figure';
import { experimentById, titleOf } from '../../state/history';
import { notify } from '../../state/notices';

defineProps<{ canSave: boolean }>();

const figures = shallowRef<SavedFigure[]>([]);
const refresh = async (): Promise<unknown> => (figures.value = await ask('savedFigures'));

/** What the figure lacks, if anything. */
function lackOf({ spec: own, isDamaged }: SavedFigure): string {
  const found = experimentsIn(own).map((id) => experimentById(id));
  if (isDamaged) return 'damaged';
  if (found.includes(undefined)) return 'needs a deleted experiment';
  return found.some((each) => each?.trashed) ? 'needs an experiment in the trash' : '';
}

const draftTitle = ({ name, spec: own }: FigureDraft): string =>
  name ||
  own.title ||
  experimentsIn(own)
    .map((id) => titleOf(experimentById(id) ?? { id, name: '' }))
    .join(', ') ||
  'Untitled';

async function remove({ id, name, spec: removed }: SavedFigure): Promise<void> {
  await ask('deleteFigure', id);
  await refresh();
  notify({ text: `Deleted the figure “${name}”.`, undo: () => ask('saveFigure', null, name, removed) });
}
</script>

<template>
  <input v-model="figureName" class="name" aria-label="Figure name" placeholder="Name the figure" maxlength="500" />
  <button :disabled="!canSave" @click="saveFigure"><Save />Save</button>
  <PopoverMenu label="Open" :icon="FolderOpen" @open="refresh">
    <button class="item" @click="openFigure(emptyFigure())">A new figure</button>
    <h2 v-if="figures.length">Saved figures</h2>
    <div v-for="figure in figures" :key="figure.id" class="row">
      <button class="item grow" :disabled="figure.isDamaged" @click="openFigure(figure.spec, figure.name, figure.id)">
        <span class="clip">{{ figure.name }}</span><span class="small bad">{{ lackOf(figure) }}</span>
      </button>
      <IconButton :icon="Trash2" :label="`Delete ${figure.name}`" @click.stop="remove(figure)" />
    </div>
    <h2 v-if="figureDocument.recent.value.length">Drafts</h2>
    <RecentList :of="figureDocument" :title-of="draftTitle" @open="reopenFigure" />
  </PopoverMenu>
</template>

<style scoped>
.name {
  width: clamp(180px, 20vw, 380px);
  margin-left: 8px;
}
button.grow {
  flex: 1;
}
</style>
