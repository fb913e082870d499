import { useResizeObserver } from '@vueuse/core';
import { shallowRef, type Ref } from 'vue';

/** An element's size. It stays while its view is out of sight, so that nothing is drawn anew on the way back. */
export function useRoom(element: Readonly<Ref<HTMLElement | null>>): { width: Ref<number>; height: Ref<number> } {
  const [width, height] = [shallowRef(0), shallowRef(0)];
  useResizeObserver(element, ([{ contentRect, target }]) => {
    if (document.contains(target)) [width.value, height.value] = [contentRect.width, contentRect.height];
  });
  return { width, height };
}
