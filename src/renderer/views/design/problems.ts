// What the main process says of the draft, and which control each problem belongs to.
import { useDebounce } from '@vueuse/core';
import { computed } from 'vue';
import type { Problem } from '../../../engine';
import { useAnswer } from '../../state/answer';
import { inspectDraft } from '../../state/design-actions';
import { edits, gridIndex, grids } from '../../state/draft';
import { isTextEdit } from '../../state/model';
import { adviceOf } from '../../state/words';

/** The edits, once typing has paused, and now and then while a slider moves. */
export const settled = useDebounce(edits, () => (isTextEdit.value ? 250 : 90), {
  maxWait: () => (isTextEdit.value ? 60_000 : 300),
});

export const inspection = useAnswer(() => settled.value, inspectDraft);

export const problems = computed(() => inspection.value?.problems ?? []);

/** Whether the problem is of a list in another sweep than the one in sight. */
export function isElsewhere({ field, sweep = gridIndex.value }: Problem): boolean {
  const key = field.replace(/^sweep\./, '');
  return sweep !== gridIndex.value && [sweep, gridIndex.value].some((k) => key in (grids.value[k] ?? {}));
}

export function problemOf(key: string): string {
  const own = problems.value.find(
    (problem) =>
      !isElsewhere(problem) && problem.field.replace(/^sweep\./, '').split(/: |\.(?=id$|time$|x$|v$)/)[0] === key,
  );
  return own ? adviceOf(own) : '';
}
