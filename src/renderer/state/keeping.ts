// Nothing that was typed is lost: it is kept a moment later, and at once when the window closes.
import { useEventListener } from '@vueuse/core';
import { nextTick, shallowRef } from 'vue';
import { ask, bridge } from './bridge';
import { complain } from './notices';

const MILLISECONDS = 400;

const waiting = new Map<string, () => Promise<unknown>>();
let under = Promise.resolve();
let timer: ReturnType<typeof setTimeout> | undefined;

export function keepNow(): Promise<void> {
  clearTimeout(timer);
  const due = [...waiting.values()];
  waiting.clear();
  return (under = under.then(() => Promise.all(due.map((keep) => keep().catch(complain)))).then(() => {}));
}

/** It takes the place of what waits under the same name. */
export function keepSoon(name: string, keep: () => Promise<unknown>, isUrgent = false): void {
  if (!waiting.size) timer = setTimeout(keepNow, MILLISECONDS);
  waiting.set(name, keep);
  if (isUrgent) void keepNow();
}

/** Counts the user's keys and clicks. The rest of a double click is none. */
export const activity = shallowRef(0);
useEventListener(['keydown', 'mousedown'], (event) => void (event.detail < 2 && activity.value++), { capture: true });

/** Some fields pass their text on only when they are left. A shortcut, or quitting, counts as leaving. */
export function finishTyping(): void {
  const field = document.activeElement;
  if (field instanceof HTMLInputElement && field.type === 'text') field.dispatchEvent(new Event('change'));
}

bridge.on('closing', async () => {
  finishTyping();
  await nextTick();
  await keepNow();
  await ask('settled');
});
useEventListener('beforeunload', keepNow);
