<script setup lang="ts">
import type { EditorView } from '@codemirror/view';
import { onMounted, onUnmounted, shallowRef, useTemplateRef, watch, watchPostEffect } from 'vue';
import { edits, loads, modelText } from '../../state/draft';
import { typeModel } from '../../state/model';
import { changeText, createEditor, replaceText, underline } from './editor/view';
import { inspection, problems, settled } from './problems';

const host = useTemplateRef('host');
const editor = shallowRef<EditorView>();

onMounted(() => {
  if (host.value)
    editor.value = createEditor(
      host.value,
      modelText.value ?? '',
      (text) => text !== modelText.value && typeModel(text),
    );
});
onUnmounted(() => editor.value?.destroy());

watch([modelText, loads], ([text, load], [, loadBefore]) => {
  if (editor.value && text !== undefined && text !== editor.value.state.doc.toString())
    (load === loadBefore ? changeText : replaceText)(editor.value, text);
});

watchPostEffect(() => {
  const [own, traps] = [problems.value, inspection.value?.plan?.traps ?? []].map((found) =>
    found.filter(({ field }) => field === 'model.equations'),
  );
  if (editor.value && !inspection.loading && settled.value === edits.value) underline(editor.value, own, traps);
});
</script>

<template>
  <div ref="host" class="grow" />
</template>
