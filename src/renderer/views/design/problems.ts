// What the main process says of the draft, and which control each problem belongs to.
import { useDebounce } from '@vueuse/core';
import { computed, shallowReactive } from 'vue';
import { ask } from '../../state/bridge';
import { useAnswer } from '../../state/answer';
import { draft, edits } from '../../state/draft';

/** The edits, once typing has paused. */
export const settled = useDebounce(edits, 90);

export const inspection = useAnswer(
  () => settled.value,
  () => ask('inspect', draft.value),
);

/** Mistakes that a control finds itself, before there is a value to put in the draft. */
export const typingProblems = shallowReactive(new Map<string, string>());

export const problems = computed(() => [
  ...[...typingProblems].map(([field, message]) => ({ field, message })),
  ...(inspection.value?.problems ?? []),
]);

export function problemOf(key: string): string {
  return (
    problems.value.find(({ field }) => field.replace(/^sweep\./, '').split(/: |\.(?=id$|time$|x$|v$)/)[0] === key)
      ?.message ?? ''
  );
}
