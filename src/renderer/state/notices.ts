import { shallowRef } from 'vue';
import type { Saved } from '../../contract/requests';
import { errorText } from './words';

export interface Notice {
  text: string;
  isError?: boolean;
  /** Whether it waits to be dismissed. */
  stays?: boolean;
  undo?(): unknown;
  /** Its Undo is withdrawn once this is false. */
  isUndoable?(): boolean;
  /** An offer stays until it is taken or dismissed. */
  offer?: { label: string; take(): unknown };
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
  if (!notice.isError && !notice.stays && !notice.offer) setTimeout(() => dismiss(notice), MILLISECONDS);
}

export function complain(error: unknown): void {
  notify({ text: errorText(error), isError: true });
}

export async function announceSaved(saving: Promise<Saved>): Promise<void> {
  const path = await saving;
  if (path) notify({ text: `Saved ${path}` });
}

export interface Question {
  title: string;
  text: string;
  /** The words on the button that goes ahead. */
  yes: string;
}

export const question = shallowRef<Question & { answer(isYes: boolean): void }>();

export function confirmed(asked: Question): Promise<boolean> {
  question.value?.answer(false);
  return new Promise((resolve) => {
    question.value = { ...asked, answer: (isYes) => ((question.value = undefined), resolve(isYes)) };
  });
}
