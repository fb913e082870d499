// Where the user is.
import { useStorage } from '@vueuse/core';
import { shallowRef } from 'vue';
import type { ViewName } from '../../contract/requests';
import type { RunName } from '../../contract/runs';

/** Kept across a reload, so that a crash leaves the user where they were. */
export const view = useStorage<ViewName>('view', 'design', globalThis.sessionStorage);

export const watched = shallowRef<RunName>();

export function watchRun(run: RunName): void {
  watched.value = run;
  view.value = 'watch';
}
