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

/** Hues of about one lightness, which end where they began. */
const CYCLE = [
  [0xd9, 0x55, 0x5a],
  [0xc9, 0x82, 0x1e],
  [0x8a, 0xa0, 0x22],
  [0x27, 0xa8, 0x6e],
  [0x00, 0x9f, 0xbd],
  [0x44, 0x7c, 0xe0],
  [0x8f, 0x62, 0xd6],
  [0xc9, 0x54, 0xa2],
  [0xd9, 0x55, 0x5a],
];

function colorAlong(stops: number[][], fraction: number): string {
  const place = Math.min(1, Math.max(0, fraction)) * (stops.length - 1);
  const [from, to] = [stops[Math.floor(place)], stops[Math.ceil(place)]];
  return `#${from.map((channel, c) => hex(channel + (place % 1) * (to[c] - channel))).join('')}`;
}

export const rampColor = (fraction: number): string => colorAlong(RAMP, fraction);
export const cyclicColor = (fraction: number): string => colorAlong(CYCLE, fraction);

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
