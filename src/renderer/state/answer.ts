import { reactive, shallowRef, watch, type UnwrapNestedRefs, type Ref } from 'vue';
import { errorText } from './words';

export type Answer<T> = UnwrapNestedRefs<{
  value: Ref<T | undefined>;
  error: Ref<string | undefined>;
  loading: Ref<boolean>;
}>;

/**
 * Keeps the answer to a changing question. One request is under way at a time, and the old answer
 * stays until the new one is there. An undefined question has no answer. With `subject`, it stays
 * beside an error too, for as long as that gives the same.
 */
export function useAnswer<Q, T>(
  question: () => Q | undefined,
  load: (question: Q) => Promise<T>,
  subject?: () => unknown,
): Answer<T> {
  let answered: unknown;
  const [value, error, loading] = [shallowRef<T>(), shallowRef<string>(), shallowRef(false)];
  let stale = false;
  async function update(): Promise<void> {
    stale = true;
    if (loading.value) return;
    loading.value = true;
    while (stale) {
      stale = false;
      const [asked, about] = [question(), subject?.()];
      try {
        value.value = asked === undefined ? undefined : await load(asked);
        error.value = undefined;
        answered = about;
      } catch (failure) {
        if (stale) continue;
        error.value = errorText(failure);
        if (!subject || about !== answered) value.value = undefined;
      }
    }
    loading.value = false;
  }
  watch(() => JSON.stringify(question()), update, { immediate: true });
  return reactive({ value, error, loading });
}
