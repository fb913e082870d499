<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import { question } from '../state/notices';

const element = useTemplateRef('element');
watchPostEffect(() => element.value?.showModal());
</script>

<template>
  <dialog v-if="question" ref="element" aria-labelledby="question" @close="question?.answer(false)">
    <h3 id="question">{{ question.title }}</h3>
    <p>{{ question.text }}</p>
    <div class="row">
      <button autofocus @click="question.answer(false)">Cancel</button>
      <button class="primary" @click="question.answer(true)">{{ question.yes }}</button>
    </div>
  </dialog>
</template>

<style scoped>
dialog {
  width: 440px;
  overflow-wrap: anywhere;
}
p {
  margin: 8px 0 16px;
}
.row {
  justify-content: end;
}
</style>
