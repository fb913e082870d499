<script setup lang="ts">
import { History } from 'lucide-vue-next';
import { modelTitle } from '../../../figures/cases/labels';
import PopoverMenu from '../../components/PopoverMenu.vue';
import RecentList from '../../components/RecentList.vue';
import { designDocument, textIn, type Draft } from '../../state/draft';
import { reopenDraft } from '../../state/editing';

function titleOf({ typed }: Draft): string {
  const text = textIn(typed);
  const model = text === undefined ? 'Cucker-Smale, built in' : modelTitle(text) || text.trim().split('\n')[0];
  return [...new Set([typed.name, model])].filter(Boolean).join(' · ');
}
</script>

<template>
  <PopoverMenu label="Drafts" :icon="History" :disabled="!designDocument.recent.value.length">
    <RecentList :of="designDocument" :title-of="titleOf" @open="reopenDraft" />
  </PopoverMenu>
</template>
