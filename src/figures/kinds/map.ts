// A statistic of an outcome over two swept keys, with level lines and a boundary from theory.
import * as z from 'zod';
import { contourOf, namesOfKey, parseCurve, quote, refuse, type Level, type Path } from '../../engine';
import { MOST_FACETS, groupsIn } from '../cases/channels';
import { NO_COLOR, colorsOf } from '../cases/colors';
import { differencesText, furtherKeys } from '../cases/differences';
import { keyAcross, keyAxis, placedCases, type KeyAxis } from '../cases/key-axis';
import { caseText, keyNamed, linkedKeys, settingOf, tellingKeys } from '../cases/labels';
import { option } from '../cases/controls';
import { colorOptions, curveOption, keyOption, outcomeOptions, scaleOption } from '../cases/options';
import { outcomeLevels } from '../cases/outcome';
import { doubtsOf, joinParts, type Parts } from '../cases/points';
import { fewerRuns } from '../cases/shortfall';
import type { CaseData, Drawing, Kind, Surroundings } from '../cases/source';
import { INK, type Cells, type Curve } from '../marks/figure';
import { numberLabel } from '../marks/ticks';

const options = z.object({
  ...outcomeOptions.shape,
  ...colorOptions.shape,
  x: keyOption('Against', 'the swept key across'),
  by: keyOption('And against', 'the swept key upward'),
  contour: option(z.array(z.number()).max(4).default([]), {
    ...{ input: 'numbers', label: 'Level lines', unset: 'as in 0.5' },
    help: 'level lines',
  }),
  curve: curveOption('Boundary', 'x', 'a boundary, as y in terms of x or as an equation'),
  xScale: scaleOption,
  yScale: scaleOption,
});

type Options = z.output<typeof options>;

/** A formula is looked at this many times across. */
const STEPS = 200;

const BLANK = { never: { key: 'Never', color: NO_COLOR }, none: { key: 'No value', color: '#e4e4e4' } };

const FEWER = { key: 'Fewer runs', color: INK, marker: 'hatch', width: 0 } as const;

/** A row of cells. */
interface Side extends KeyAxis {
  edges: number[];
  /** The value at a cell's number, which may have a fraction. */
  valueAt(place: number): number;
}

function sideOf(cases: CaseData[], key: string, scale: string | undefined): Side {
  const axis = keyAxis(cases, key);
  const { places } = axis;
  const log = scale ? scale === 'log' : axis.log;
  if (log && places[0] <= 0) refuse('scale', `${key} = ${places[0]} cannot be on a log axis. Use a linear one.`);
  const [forward, back] = log ? [Math.log, Math.exp] : [Number, Number];
  const valueAt = (place: number): number => {
    const k = Math.max(0, Math.min(places.length - 2, Math.floor(place)));
    return back(forward(places[k]) + (place - k) * (forward(places[k + 1]) - forward(places[k])));
  };
  const edges = [...places.keys(), places.length].map((k) => valueAt(k - 0.5));
  return { ...axis, log, edges, valueAt, tight: true, holds: [edges[0], edges[places.length]] };
}

const joined = (paths: Path[]): Path => ({
  x: paths.flatMap(({ x }, k) => (k ? [NaN, ...x] : x)),
  y: paths.flatMap(({ y }, k) => (k ? [NaN, ...y] : y)),
});

function boundaryOf(text: string, keys: string[], [across, up]: Side[], cases: CaseData[]): Path {
  if (across.names ?? up.names) refuse('curve', `${quote(text)} needs numbers on both axes. Leave it out.`);
  const { at, gives } = parseCurve(
    text,
    keys.map((key, axis) => [...namesOfKey(key), 'xy'[axis]]),
    cases.map(({ parameters }) => parameters),
  );
  const along = (side: Side, step: number): number => side.valueAt((step * side.places.length) / STEPS - 0.5);
  const [x, y] = [across, up].map((side) => Array.from({ length: STEPS + 1 }, (_, step) => along(side, step)));
  if (gives === 'y') return { x, y: x.map((value) => at(value, NaN)) };
  if (gives === 'x') return { x: y.map((value) => at(NaN, value)), y };
  const paths = contourOf(
    y.map((row) => x.map((column) => at(column, row))),
    0,
  );
  return joined(
    paths.map((path) => ({ x: path.x.map((step) => along(across, step)), y: path.y.map((step) => along(up, step)) })),
  );
}

function levelLines({ x, y, values, facet }: Cells, [across, up]: Side[], levels: number[]): Curve[] {
  const grid = up.places.map(() => across.places.map(() => NaN));
  values.forEach((value, k) => (grid[up.places.indexOf(y[k])][across.places.indexOf(x[k])] = value));
  return levels.map((level, k) => {
    const label = `Level ${numberLabel(level)}`;
    const paths = contourOf(grid, level).map((path) => ({ x: path.x.map(across.valueAt), y: path.y.map(up.valueAt) }));
    const dash = (['solid', 'dotted', 'dash-dot', 'sparse'] as const)[k];
    return { type: 'contour', label, keys: [label], facet, color: INK, dash, ...joined(paths) };
  });
}

function drawMap(all: CaseData[], spec: Options, { others }: Surroundings): Drawing {
  const shown = outcomeLevels(all, spec, others);
  const varies = ({ length }: unknown[]): boolean => length > 1;
  const taken = (key: string | undefined): string[] => (key ? linkedKeys(shown.cases, key) : []);
  const first = keyAcross('x', shown.cases, spec.x, varies, 'two values', taken(keyNamed('by', spec.by, all)));
  const keys = [first, keyAcross('by', shown.cases, spec.by, varies, 'two values', taken(first))];
  const sides = keys.map((key, axis) => sideOf(shown.cases, key, [spec.xScale, spec.yScale][axis]));
  const { cases, notes } = placedCases(
    shown.cases,
    (data) => sides.every(({ placeOf }) => !Number.isNaN(placeOf(data))),
    keys,
  );
  const rest = tellingKeys(cases, keys);
  const facets = groupsIn(cases, rest);
  if (facets.length > MOST_FACETS)
    refuse(
      'where',
      `${rest.join(' and ')} would make ${facets.length} maps, and ${MOST_FACETS} fit. Choose one value, as in ${rest[0]}=${String(settingOf(cases[0], rest[0]))}.`,
    );

  const levels = new Map(cases.map((data) => [data, shown.levelOf(data)]));
  const scale = colorsOf(
    [[...levels.values()].map(({ value }) => value), shown.isProbability ? [0, 1] : []],
    shown.label,
    spec,
  );
  const blankOf = (value: number): (typeof BLANK)['never'] | undefined =>
    value === Infinity ? BLANK.never : Number.isFinite(value) ? undefined : BLANK.none;
  const parts = [...Map.groupBy(cases, (data) => caseText(data, rest))].map(([facet, own]): Parts => {
    const found = own.map((data) => levels.get(data) as Level);
    const [x, y] = sides.map(({ placeOf }) => own.map(placeOf));
    const ends = found.map((level) => level.interval());
    const cells: Cells = {
      ...{ type: 'cells', label: facet || shown.outcome.name, keys: [], facet: facet || undefined, color: INK, x, y },
      values: found.map(({ value }) => value),
      low: ends.map(([low]) => low),
      high: ends.map(([, high]) => high),
      cells: own.map(({ experiment, number }, k) => {
        const [across, up] = sides.map(({ edges, places }, axis) =>
          edges.slice(places.indexOf([x, y][axis][k])).slice(0, 2),
        );
        const { value } = found[k];
        const color = blankOf(value)?.color ?? scale.colorOf(value);
        return { x: across, y: up, color, experiment, case: number, caveat: fewerRuns(own[k], found[k]) };
      }),
    };
    const lines = levelLines(cells, sides, spec.contour);
    const doubts = doubtsOf(
      cells,
      found.map(({ doubt }) => doubt),
    );
    const blanks = found
      .flatMap(({ value }) => blankOf(value) ?? [])
      .map((blank) => ({ ...blank, marker: 'patch' as const, width: 0 }));
    return {
      layers: [cells, ...lines, ...doubts.layers],
      legend: [
        ...lines.map(({ label: key, color, dash }) => ({ key, color, dash })),
        ...blanks,
        ...(cells.cells.some(({ caveat }) => caveat) ? [FEWER] : []),
        ...doubts.legend,
      ],
      notes: [],
    };
  });
  if (spec.curve !== undefined) {
    const style = { color: INK, dash: 'dashed' } as const;
    const path = boundaryOf(spec.curve, keys, sides, cases);
    parts.push({
      layers: [{ ...style, type: 'guide', label: spec.curve, keys: [spec.curve], ...path }],
      legend: [{ ...style, key: spec.curve }],
      notes: [],
    });
  }
  const named = [...keys, ...rest];
  const { weighty, incidental } = furtherKeys(cases, named);
  return {
    ...joinParts(parts),
    x: sides[0],
    y: sides[1],
    bar: scale.bar,
    facets: facets.map((title) => ({ title })),
    footnote: [...sides.map(({ footnote }) => footnote), differencesText(cases, weighty, named)]
      .filter(Boolean)
      .join(' '),
    notes: [...shown.notes, ...notes, ...scale.notes, differencesText(cases, incidental, named)].filter(Boolean),
  };
}

export const map = {
  label: 'Phase map',
  options,
  draw: drawMap,
  reads: () => 'runs',
  mostCases: 10_000,
  hint: 'Click a cell to open its case',
} satisfies Kind<Options>;
