/** Okabe and Ito's colours, without the yellow that white paper swallows. */
const OKABE_ITO = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#7f7f7f'];

/** A ramp in the manner of viridis, cut so that both ends show on white and on dark. */
const RAMP = [
  [0x55, 0x2f, 0x92],
  [0x36, 0x63, 0xb0],
  [0x1f, 0x96, 0x93],
  [0x5c, 0xb8, 0x55],
  [0xd0, 0xb0, 0x12],
];

export function categoryColor(index: number): string {
  return OKABE_ITO[index % OKABE_ITO.length];
}

const hex = (channel: number): string => Math.round(channel).toString(16).padStart(2, '0');

export function rampColor(fraction: number): string {
  const place = Math.min(1, Math.max(0, fraction)) * (RAMP.length - 1);
  const [from, to] = [RAMP[Math.floor(place)], RAMP[Math.ceil(place)]];
  return `#${from.map((channel, c) => hex(channel + (place % 1) * (to[c] - channel))).join('')}`;
}

/** One colour for each of `count` values. */
export function colorsFor(count: number, ordered: boolean): string[] {
  const ramp = ordered ? count > 2 : count > OKABE_ITO.length;
  return Array.from({ length: count }, (_, k) => (ramp ? rampColor(k / (count - 1)) : categoryColor(k)));
}

export function withOpacity(color: string, opacity: number): string {
  return color + hex(255 * opacity);
}

export function lightened(color: string, fraction: number): string {
  return color.replace(/[\da-f]{2}/g, (channel) => hex(255 - (1 - fraction) * (255 - parseInt(channel, 16))));
}
