import type { Experiment } from '../../contract/experiments';

export function matchesText({ id, name, notes, tags }: Experiment, text: string): boolean {
  const haystack = `#${id} ${name} ${notes} ${tags.join(' ')}`.toLowerCase();
  return text
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}
