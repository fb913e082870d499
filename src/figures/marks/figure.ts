// A figure as plain data. Sizes are in millimetres and points.

export const DASHES = {
  solid: [],
  dashed: [3.7, 1.8],
  dotted: [0.01, 2],
  'dash-dot': [6, 1.8, 0.01, 1.8],
  'long-dash': [8, 2.5],
} satisfies Record<string, number[]>;
export const MARKERS = ['circle', 'star', 'square', 'triangle', 'diamond'] as const;

export type Dash = keyof typeof DASHES;
export type Marker = (typeof MARKERS)[number];

/** The colour of text and axes, whichever the theme. */
export const INK = 'ink';

export interface Style {
  color: string;
  dash?: Dash;
  marker?: Marker;
  width?: number;
  opacity?: number;
}

interface Points extends Style {
  /** Names it in the CSV and on hover. */
  label: string;
  /** The legend entries that it belongs to. Hiding any of them hides it. */
  keys: string[];
  x: number[];
  /** NaN leaves a gap. */
  y: number[];
}

/** A guide is theory or a reference slope, and a fit is a line through markers. Neither is data. */
export interface Curve extends Points {
  type: 'line' | 'markers' | 'guide' | 'fit';
  /** Written beside each marker. */
  texts?: string[];
  /** Its two points are the ends of a power law. */
  powerLaw?: boolean;
}

/** From `y` up to `high`. */
export interface Band extends Points {
  type: 'band';
  high: number[];
}

export type Layer = Curve | Band;

export interface Axis {
  label: string;
  log: boolean;
  min: number;
  max: number;
  /** Tick here, and not at round numbers. */
  ticks?: number[];
}

export interface LegendEntry extends Style {
  key: string;
  hidden: boolean;
}

export interface Panel {
  title: string;
  x: Axis;
  y: Axis;
  layers: Layer[];
  legend: LegendEntry[];
}

export interface Figure {
  title: string;
  width: number;
  height: number;
  fontSize: number;
  columns: number;
  panels: Panel[];
  /** What the reader should know: constants, withheld theory, runs left out. */
  notes: string[];
}

export const POINTS_PER_MM = 72 / 25.4;

export function shownLayers({ layers, legend }: Pick<Panel, 'layers' | 'legend'>): Layer[] {
  const hidden = new Set(legend.filter((entry) => entry.hidden).map(({ key }) => key));
  return layers.filter(({ keys }) => !keys.some((key) => hidden.has(key)));
}

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The page, the height of its title, and each panel's place, in points. */
export function pageOf({ title, width, height, fontSize, columns, panels }: Figure): {
  width: number;
  height: number;
  titleHeight: number;
  boxes: Box[];
} {
  const page = {
    width: width * POINTS_PER_MM,
    height: height * POINTS_PER_MM,
    titleHeight: title ? 2.2 * fontSize : 0,
  };
  const size = {
    width: page.width / columns,
    height: (page.height - page.titleHeight) / Math.ceil(panels.length / columns),
  };
  return {
    ...page,
    boxes: panels.map((_, k) => ({
      ...size,
      left: (k % columns) * size.width,
      top: page.titleHeight + Math.floor(k / columns) * size.height,
    })),
  };
}
