<script setup lang="ts">
import type { EditorView } from '@codemirror/view';
import { onMounted, onUnmounted, useTemplateRef, watch } from 'vue';
import { modelText } from '../../state/draft';
import { typeModel } from '../../state/model';
import { createEditor } from './editor/view';

const host = useTemplateRef('host');
let editor: EditorView | undefined;

onMounted(() => {
  if (host.value)
    editor = createEditor(host.value, modelText.value ?? '', (text) => text !== modelText.value && typeModel(text));
});
onUnmounted(() => editor?.destroy());

// Another text comes as an edit, so that Undo brings the one before back.
watch(modelText, (text) => {
  if (editor && text !== undefined && text !== editor.state.doc.toString())
    editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
});
</script>

<template>
  <div ref="host" class="grow" />
</template>
