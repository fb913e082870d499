<script setup lang="ts">
// How one model's text differs from another's, line by line, with the changed words marked.
import { diffLines, diffWordsWithSpace } from 'diff';
import { computed } from 'vue';
import { equationsOfBuiltIn, isBuiltIn, type Parameters } from '../../engine';

interface Side {
  name: string;
  parameters: Parameters;
}

const { from, to } = defineProps<{ from: Side; to: Side }>();

const textOf = ({ parameters }: Side): string =>
  `${(isBuiltIn(parameters) ? equationsOfBuiltIn(parameters) : parameters.model.equations).trimEnd()}\n`;

const blocks = computed(() =>
  diffLines(textOf(from), textOf(to)).flatMap(({ value, added, removed }, k, all) => {
    if (!added && !removed) return [];
    const other = all[removed ? k + 1 : k - 1];
    const isPaired = removed ? other?.added : other?.removed;
    const [old, now] = removed ? [value, other?.value] : [other?.value, value];
    const words = isPaired
      ? diffWordsWithSpace(old, now).filter((word) => (removed ? !word.added : !word.removed))
      : [{ value, added, removed }];
    return [{ side: removed ? from : to, removed, words }];
  }),
);
</script>

<template>
  <div class="difference small" role="group" :aria-label="`The models of ${from.name} and ${to.name}`">
    <template v-for="({ side, removed, words }, k) in blocks" :key="k">
      <span class="muted">{{ side.name }}</span>
      <pre><component :is="!word.added && !word.removed ? 'span' : removed ? 'del' : 'ins'" v-for="(word, n) in words" :key="n">{{ word.value }}</component></pre>
    </template>
    <p v-if="!blocks.length" class="muted">Their texts are the same.</p>
  </div>
</template>

<style scoped>
.difference {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  gap: 2px 10px;
}
p {
  grid-column: 1 / -1;
}
pre {
  margin: 0;
  white-space: pre-wrap;
}
del {
  background: var(--bad-soft);
  color: var(--bad);
  text-decoration: none;
}
ins {
  background: var(--accent-soft);
  color: var(--accent);
  text-decoration: none;
}
</style>
