import { useRafFn } from '@vueuse/core';
import { computed, onDeactivated, shallowRef, watch, type Ref } from 'vue';

interface Playback {
  /** Between frames too. */
  place: Ref<number>;
  index: Readonly<Ref<number>>;
  playing: Readonly<Ref<boolean>>;
  /** From the start, if it is at the end. */
  play(): void;
  pause(): void;
}

/** Goes through the frames up to `last` in `seconds`, and stops there. */
export function usePlayback(last: Readonly<Ref<number>>, seconds: () => number): Playback {
  const place = shallowRef(0);
  const { isActive, pause, resume } = useRafFn(
    ({ delta }) => {
      place.value = Math.min(last.value, place.value + (Math.min(delta, 100) / 1000 / seconds()) * last.value);
      if (place.value === last.value) pause();
    },
    { immediate: false },
  );
  onDeactivated(pause);
  watch(last, () => (place.value = Math.min(place.value, last.value)));

  function play(): void {
    if (place.value >= last.value) place.value = 0;
    resume();
  }
  return {
    place,
    index: computed(() => Math.min(last.value, Math.floor(place.value))),
    playing: isActive,
    play,
    pause,
  };
}
