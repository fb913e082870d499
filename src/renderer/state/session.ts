// What the main process said at the start, and where the user is.
import { useStorage } from '@vueuse/core';
import { reactive, shallowRef } from 'vue';
import type { ViewName } from '../../contract/requests';
import type { RunName } from '../../contract/runs';
import { ask } from './bridge';

export const session = reactive(await ask('session'));

/** Kept across a reload, so that a crash leaves the user where they were. */
export const view = useStorage<ViewName>('view', 'design', sessionStorage);

export const watched = shallowRef<RunName>();

export function watchRun(run: RunName): void {
  watched.value = run;
  view.value = 'watch';
}
