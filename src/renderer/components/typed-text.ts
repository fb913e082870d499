import { shallowRef, watch, type Ref } from 'vue';

/**
 * A field's text for a value that is read from it. What is being typed, such as "0.", is left alone while it means
 * the value. When that is changed from elsewhere, as by Undo, the text follows.
 */
export function useTypedText<T>(
  model: Ref<T>,
  read: (text: string) => T,
  write: (value: T) => string,
): { text: Ref<string>; typed(event: Event): void } {
  const text = shallowRef(write(model.value));
  watch(model, (value) => {
    if (JSON.stringify(read(text.value) ?? null) !== JSON.stringify(value ?? null)) text.value = write(value);
  });
  return {
    text,
    typed({ target }) {
      text.value = (target as HTMLInputElement).value;
      model.value = read(text.value);
    },
  };
}
