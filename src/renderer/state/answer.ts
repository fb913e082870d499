import { reactive, shallowRef, watch, type UnwrapNestedRefs, type Ref } from 'vue';
import { errorText } from './words';

export type Answer<T> = UnwrapNestedRefs<{
  value: Ref<T | undefined>;
  error: Ref<string | undefined>;
  loading: Ref<boolean>;
}>;

/**
 * Keeps the answer to a changing question. One request is under way at a time, and the old answer
 * stays until the new one is there. An undefined question has no answer.
 */
export function useAnswer<Q, T>(question: () => Q | undefined, load: (question: Q) => Promise<T>): Answer<T> {
  const [value, error, loading] = [shallowRef<T>(), shallowRef<string>(), shallowRef(false)];
  let stale = false;
  async function update(): Promise<void> {
    stale = true;
    if (loading.value) return;
    loading.value = true;
    while (stale) {
      stale = false;
      const asked = question();
      try {
        value.value = asked === undefined ? undefined : await load(asked);
        error.value = undefined;
      } catch (failure) {
        if (!stale) [value.value, error.value] = [undefined, errorText(failure)];
      }
    }
    loading.value = false;
  }
  watch(() => JSON.stringify(question()), update, { immediate: true });
  return reactive({ value, error, loading });
}
