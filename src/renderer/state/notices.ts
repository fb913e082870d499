import { shallowRef } from 'vue';
import type { Saved } from '../../contract/requests';
import { messageOf } from '../../engine';
import { bridge } from './bridge';

export interface Notice {
  text: string;
  isError?: boolean;
  undo?(): unknown;
}

const MILLISECONDS = 6000;
const MOST = 3;

export const notices = shallowRef<Notice[]>([]);

export function dismiss(notice: Notice): void {
  notices.value = notices.value.filter((other) => other !== notice);
}

/** An error stays until it is dismissed. */
export function notify(notice: Notice): void {
  notices.value = [...notices.value.filter(({ text }) => text !== notice.text), notice].slice(-MOST);
  if (!notice.isError) setTimeout(() => dismiss(notice), MILLISECONDS);
}

export function complain(error: unknown): void {
  notify({ text: messageOf(error), isError: true });
}

export async function announceSaved(saving: Promise<Saved>): Promise<void> {
  const path = await saving;
  if (path) notify({ text: `Saved ${path}` });
}

bridge.on('notice', notify);
