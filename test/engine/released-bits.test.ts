// Hashes recorded from the release that first had each design, on both sides of every threshold that
// picks a loop. They are never recorded again: a change that fails here needs a new stream version.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as engine from '../../src/engine/library';
import { hashOf } from '../support/bits.js';

const FOLDER = join(import.meta.dirname, '../data/bits');

describe.each(readdirSync(FOLDER))('%s', (file) => {
  test.each(JSON.parse(readFileSync(join(FOLDER, file), 'utf8')))('$about', ({ design, hash }) =>
    expect(hashOf(engine, design)).toBe(hash),
  );
});
