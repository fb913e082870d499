// What a column's name says that it holds.
import { spelled, type FieldShape } from '../../../engine';

export interface Coordinate {
  kind: 'x' | 'v';
  /** x, y, z, a number as written, or nothing for a lone `pos` or `v`. */
  axis: string;
}

const UNIT = /\s*(?:\[([^\]]*)\]|\(([^)]*)\)|\/\s*(.+)|(?: in |[ _])((?:[cmkµμu]?m|px|pixels?)(?:[/_]?s)?|m?s))\s*$/;
const AXIS = '([xyz]|\\d{1,2})';
const POSITION = '(?:pos|positions?|coords?|coordinates?|loc|location|centroid|cent(?:er|re))';
const VELOCITY = '(?:v|vel|velocity|velocities)';

const PATTERNS: [Coordinate['kind'], RegExp][] = [
  ['x', /^([xyz])$/],
  ['x', /^x(\d{1,2})$/],
  ['x', new RegExp(`^(?:${POSITION}${AXIS}?|([xyz])${POSITION})$`)],
  ['v', new RegExp(`^(?:${VELOCITY}${AXIS}?|([xyz])${VELOCITY})$`)],
];

/** Each in order of preference. */
export const TIME_NAMES = /^(?:(frame(?:id|no|nr|num|number|index|idx)?|fr)|(step|timestep)|(t|time|times))$/;
export const ID_NAMES =
  /^(?:(trackfixed)|((?:track|trajectory|traj)(?:id|no|nr|number)?)|((?:particle|individual|agent|animal|bird|fish|ped|pedestrian|person|pers)(?:id|no|nr|number)?|pid)|(id|identity))$/;

function parts(name: string): [stem: string, unit: string] {
  const text = name
    .slice(0, 200)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[[(](\d+)[\])]/, '$1')
    .trim();
  const match = UNIT.exec(text);
  return match && match.index > 0 ? [text.slice(0, match.index), match.slice(1).join('').trim()] : [text, ''];
}

/** Without case, unit, spaces and punctuation. */
export function stemOf(name: string): string {
  return parts(name)[0].replace(/[^\p{L}\p{N}]/gu, '');
}

export function unitOf(name: string): string {
  return parts(name)[1];
}

export function coordinateOf(name: string): Coordinate | undefined {
  const stem = stemOf(name);
  for (const [kind, pattern] of PATTERNS) {
    const match = pattern.exec(stem);
    if (match) return { kind, axis: match.slice(1).join('') };
  }
  return undefined;
}

/** The names that pandas, R, MATLAB and Excel make up for columns that have none. */
export function isMadeUp(names: string[]): boolean {
  const start = Number(/\d+$/.exec(names[0] ?? '')?.[0]);
  const prefix = names[0]?.replace(/\d+$/, '');
  const known = prefix === '' ? start === 0 : /^(V|Var|[Cc]ol(umn)?[ _]?)$/.test(prefix) && start <= 1;
  return known && names.length > 1 && names.every((name, k) => name === `${prefix}${start + k}`);
}

/** The field of a typed model that the column is named after, with the component's number as written. */
export function fieldColumn(
  name: string,
  fields: readonly FieldShape[],
): { field: FieldShape; number?: number } | undefined {
  const written = spelled(name.slice(0, 200).trim());
  const [, stem, number] = /^(.*?)[_ ]?(\d{1,2})$/.exec(stemOf(written)) ?? [];
  const [, head, digits] = /^(.*?)_?(\d{1,2})$/.exec(written) ?? [];
  const exact = fields.find((field) => field.name === written);
  const exactPart = fields.find((field) => field.vector && field.name === head);
  if (exact || exactPart) return exact ? { field: exact } : { field: exactPart as FieldShape, number: Number(digits) };
  // Letter case and units are forgiven only where that leaves one field.
  const loose = fields.flatMap((field) =>
    stemOf(field.name) === stemOf(written)
      ? [{ field }]
      : field.vector && stemOf(field.name) === stem
        ? [{ field, number: Number(number) }]
        : [],
  );
  return loose.length === 1 ? loose[0] : undefined;
}

/** Tried only where the table could not be read without them. */
export const FURTHER_TIME_NAMES = /^(?:(timestamp|datetime)|(seconds|sec|positiont))$/;
export const FURTHER_ID_NAMES = /^(?:(individuallocalidentifier)|(taglocalidentifier|tagid))$/;

export const LONGITUDE = /^(?:location|gps)?(lon|long|lng|longitude)$/;
export const LATITUDE = /^(?:location|gps)?(lat|latitude)$/;

/** As in x1, X_Arena0_Ind2, fish3.y or vx_7: a coordinate, and whose it is. */
export function ownedCoordinate(name: string): { coordinate: string; owner: string } | undefined {
  const text = name
    .slice(0, 200)
    .replace(/\s*[[(][^\])]*[\])]\s*$/, '')
    .trim();
  const [, first, after] = /^(v?[xyz])(?:[\s._-]+|(?=\d))(.+)$/i.exec(text) ?? [];
  const [, before, last] = /^(.+?)(?:[\s._-]+|(?<=\d))(v?[xyz])$/i.exec(text) ?? [];
  return (first ?? last) ? { coordinate: (first ?? last).toLowerCase(), owner: first ? after : before } : undefined;
}
