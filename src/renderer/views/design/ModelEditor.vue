<script setup lang="ts">
import type { EditorView } from '@codemirror/view';
import { onMounted, onUnmounted, useTemplateRef, watch } from 'vue';
import { modelText } from '../../state/draft';
import { typeModel } from '../../state/model';
import { createEditor, replaceText } from './editor/view';

const host = useTemplateRef('host');
let editor: EditorView | undefined;

onMounted(() => {
  if (host.value)
    editor = createEditor(host.value, modelText.value ?? '', (text) => text !== modelText.value && typeModel(text));
});
onUnmounted(() => editor?.destroy());

watch(modelText, (text) => {
  if (editor && text !== undefined && text !== editor.state.doc.toString()) replaceText(editor, text);
});
</script>

<template>
  <div ref="host" class="grow" />
</template>
