// The fonts that figures are set in, each with the file that is embedded.
import { createRequire } from 'node:module';
import { GlobalFonts } from '@napi-rs/canvas';
import type { Figure } from '../../../figures/marks/figure';
import { FONT } from '../../../figures/marks/pen';
import { FAMILIES } from '../../../figures/marks/writer';

const FILES = new Map([
  [FAMILIES.sans[0], 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf'],
  [FAMILIES.sans[1], 'dejavu-fonts-ttf/ttf/DejaVuSans-Oblique.ttf'],
  [FAMILIES.serif[0], 'computer-modern/fonts/cmu-serif-500-roman.ttf'],
  [FAMILIES.serif[1], 'computer-modern/fonts/cmu-serif-500-italic.ttf'],
]);

const registered = new Set<string>();

export function fontFile(family: string): string {
  return createRequire(import.meta.url).resolve(FILES.get(family) as string);
}

export function registerFonts({ font = 'sans' }: Figure): void {
  for (const family of [FONT, ...FAMILIES[font]].filter((each) => !registered.has(each))) {
    GlobalFonts.registerFromPath(fontFile(family), family);
    registered.add(family);
  }
}
