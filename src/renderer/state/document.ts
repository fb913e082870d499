// What the user edits: one value, every change to which is a step that can be undone.
import { shallowRef } from 'vue';

/** A value that another has taken the place of. */
export interface Recent<T> {
  value: T;
  /** When it was replaced. */
  at: string;
  /** Whether it was changed after it was opened, so that it may exist nowhere else. */
  isEdited: boolean;
}

interface Version<T> {
  value: T;
  isEdited: boolean;
  /** Versions that grew from one opening share this. */
  opening: number;
}

export interface Step {
  /** Whether nothing has changed since, so that undoing would revert this step and no other. */
  isLatest(): boolean;
  undo(): void;
}

export const MOST_RECENT = 40;
const MOST_STEPS = 1000;

/** Keystrokes in one field are one step, until a pause this long. */
const PAUSE_MILLISECONDS = 1000;

export class Document<T> {
  /** The latest first. */
  readonly recent = shallowRef<Recent<T>[]>([]);
  /** Names the field that is being typed in, if any. */
  typingIn: () => unknown = () => undefined;
  private readonly present;
  private past: Version<T>[] = [];
  private future: Version<T>[] = [];
  private typing?: { field: unknown; at: number };
  private isInStep = false;
  private openings = 0;

  constructor(
    value: T,
    private readonly isWorthKeeping: (value: T) => boolean,
  ) {
    this.present = shallowRef<Version<T>>({ value, isEdited: false, opening: 0 });
  }

  get value(): T {
    return this.present.value.value;
  }

  /** Changes whenever another value is put in this one's place, or that is undone. */
  get opening(): number {
    return this.present.value.opening;
  }

  /** Goes on from what an earlier start has kept. */
  restore(value: T, recent: Recent<T>[]): void {
    this.present.value = { value, isEdited: true, opening: ++this.openings };
    this.recent.value = recent;
    this.past = [];
    this.future = [];
  }

  /** All that `work` changes is one step. */
  step(work: () => void, field = this.typingIn()): Step {
    const before = this.present.value;
    const isOuter = !this.isInStep;
    this.isInStep = true;
    try {
      work();
    } finally {
      this.isInStep = !isOuter;
      if (isOuter && this.present.value !== before) this.record(before, field);
    }
    const after = this.present.value;
    const isLatest = (): boolean => this.present.value === after && after !== before;
    return { isLatest, undo: () => void (isLatest() && this.undo()) };
  }

  change(value: T): void {
    this.step(() => (this.present.value = { ...this.present.value, value, isEdited: true }));
  }

  /** A step after which the value before is among the recent ones. */
  replace(work: () => void): Step {
    return this.step(() => {
      this.keep(this.present.value);
      work();
      this.present.value = { value: this.value, isEdited: false, opening: ++this.openings };
    }, null);
  }

  reopen(recent: Recent<T>): Step {
    return this.step(() => {
      this.forget(recent);
      this.replace(() => this.change(recent.value));
      this.present.value = { ...this.present.value, isEdited: recent.isEdited };
    }, null);
  }

  /** For what the user did not type. It is no step, and reaches every version and every recent value. */
  amend(change: (value: T) => T): void {
    this.amendOpen(change, () => true);
    this.recent.value = this.recent.value.map((recent) => ({ ...recent, value: change(recent.value) }));
  }

  /** The same, for the versions of the present opening alone. */
  amendOpen(change: (value: T) => T, reaches = (opening: number): boolean => opening === this.opening): void {
    const amended = (version: Version<T>): Version<T> =>
      reaches(version.opening) ? { ...version, value: change(version.value) } : version;
    this.past = this.past.map(amended);
    this.future = this.future.map(amended);
    this.present.value = amended(this.present.value);
  }

  /** Beyond the limit the oldest goes, and one that was never edited before any other. */
  keep({ value, isEdited }: Pick<Recent<T>, 'value' | 'isEdited'>): void {
    if (!this.isWorthKeeping(value)) return;
    const text = JSON.stringify(value);
    const twin = this.recent.value.find((other) => other.value === value || JSON.stringify(other.value) === text);
    const kept = { value, at: new Date().toISOString(), isEdited: isEdited || twin?.isEdited === true };
    const all = [kept, ...this.recent.value.filter((other) => other !== twin)];
    const spare = all.findLast((other) => !other.isEdited && other !== kept) ?? all.at(-1);
    this.recent.value = all.length > MOST_RECENT ? all.filter((other) => other !== spare) : all;
  }

  forget(recent: Recent<T>): void {
    this.recent.value = this.recent.value.filter((other) => other !== recent);
  }

  /** Returns whether there was a step to undo. */
  undo(): boolean {
    return this.move(this.past, this.future);
  }

  redo(): boolean {
    return this.move(this.future, this.past);
  }

  private move(from: Version<T>[], to: Version<T>[]): boolean {
    const next = from.pop();
    if (!next) return false;
    const left = this.present.value;
    to.push(left);
    // The next edit would drop what can be redone, and with it the end of this opening's work.
    if (next.opening !== left.opening) this.keep(this.future.find(({ opening }) => opening === left.opening) ?? left);
    this.typing = undefined;
    this.present.value = next;
    return true;
  }

  private record(before: Version<T>, field: unknown): void {
    const { typing } = this;
    const at = Date.now();
    const goesOn = field && typing?.field === field && at - typing.at < PAUSE_MILLISECONDS;
    if (!goesOn) this.past = [...this.past.slice(1 - MOST_STEPS), before];
    this.future = [];
    this.typing = { field, at };
  }
}
