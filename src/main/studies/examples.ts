import { basename } from 'node:path';
import type { DesignInput } from '../../engine';

const files = import.meta.glob<DesignInput>('../../../resources/examples/*.json', { eager: true, import: 'default' });

export const EXAMPLES: ReadonlyMap<string, DesignInput> = new Map(
  Object.entries(files).map(([path, design]) => [basename(path, '.json'), design]),
);
