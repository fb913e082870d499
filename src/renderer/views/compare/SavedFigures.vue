<script setup lang="ts">
import { FolderOpen, Save, Trash2 } from 'lucide-vue-next';
import { shallowRef } from 'vue';
import type { SavedFigure } from '../../../contract/figures';
import { parseFigure } from '../../../figures/spec';
import IconButton from '../../components/IconButton.vue';
import PopoverMenu from '../../components/PopoverMenu.vue';
import { ask, plain } from '../../state/bridge';
import { emptyFigure, figureName, openFigure, spec } from '../../state/comparison';
import { notify } from '../../state/notices';

defineProps<{ canSave: boolean }>();

const figures = shallowRef<SavedFigure[]>([]);
const refresh = async (): Promise<unknown> => (figures.value = await ask('savedFigures'));

/** Under another name it is saved as another figure, and the first stays. */
async function save(): Promise<void> {
  await refresh();
  const name = figureName.value.trim() || `Figure ${Math.max(0, ...figures.value.map(({ id }) => id)) + 1}`;
  const replaced = figures.value.find((figure) => figure.name === name);
  const id = await ask('saveFigure', replaced?.id ?? null, name, parseFigure(plain(spec.value)));
  figureName.value = name;
  notify({
    text: `Saved “${name}” in the database.`,
    undo: replaced && (() => ask('saveFigure', id, name, replaced.spec)),
  });
}

async function remove({ id, name, spec: removed }: SavedFigure): Promise<void> {
  await ask('deleteFigure', id);
  await refresh();
  notify({ text: `Deleted the figure “${name}”.`, undo: () => ask('saveFigure', id, name, removed) });
}
</script>

<template>
  <input v-model="figureName" class="name" aria-label="Figure name" placeholder="Name the figure" maxlength="500" />
  <button :disabled="!canSave" @click="save"><Save />Save</button>
  <PopoverMenu label="Open" :icon="FolderOpen" @open="refresh">
    <button class="item" @click="openFigure(emptyFigure())">A new figure</button>
    <h2 v-if="figures.length">Saved figures</h2>
    <div v-for="figure in figures" :key="figure.id" class="row">
      <button class="item grow" @click="openFigure(figure.spec, figure.name)">
        <span class="clip">{{ figure.name }}</span>
      </button>
      <IconButton :icon="Trash2" :label="`Delete ${figure.name}`" @click.stop="remove(figure)" />
    </div>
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
