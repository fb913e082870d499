// Reads `model.networks.NAME.file`: a list of edges, or a square matrix.
import {
  LIMITS,
  count,
  networkOf,
  plural,
  quote,
  refuse,
  type Edge,
  type Network,
  type NetworkRequest,
} from '../../../engine';
import { isNumber, readNumber } from './sheets/numbers';
import type { Cell, Row, Sheet } from './sheets/sheet';

const HEADINGS = [/^(source|from|src)$/i, /^(target|to|dst)$/i, /^(weight|w|value)$/i];
const NETWORKX_WEIGHT = /["']weight["']\s*:\s*(?:np\.\w+\()?([^\s,)}]+)/;

interface Written {
  line: number;
  source: Cell;
  target: Cell;
  weight: number;
}

class Reader {
  readonly notes: string[];

  constructor(
    private readonly sheet: Sheet,
    private readonly request: NetworkRequest,
  ) {
    this.notes = [...sheet.notes];
  }

  private refuse(problem: string, part = 'file'): never {
    return refuse(`${this.request.key}.${part}`, `${this.sheet.name}: ${problem}`);
  }

  private weightOf(cell: Cell | undefined, line: number): number {
    const text = String(cell ?? '');
    if (this.sheet.separator !== ';' && /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text))
      this.refuse(
        `row ${line}: in ${quote(text)} the comma could mark decimals or thousands. Write it with a decimal point.`,
      );
    if (!text) this.refuse(`row ${line}: the weight is empty. Fill it in, or remove the row.`);
    const weight = readNumber(cell ?? '', text.includes(',') ? ',' : '.');
    return Number.isFinite(weight)
      ? weight
      : this.refuse(
          `row ${line}: the weight ${quote(text)} is not a finite number. Write a plain number, with no unit or thousands separator.`,
        );
  }

  /** Row i holds how much i feels each j. */
  private matrix(rows: Row[]): Edge[] {
    if (this.request.first !== undefined)
      this.refuse('it is a matrix, whose rows are the particles in their order. Remove this key.', 'first');
    this.notes.push(`read as a ${count(rows.length)} × ${count(rows.length)} matrix.`);
    return rows.flatMap(({ cells, line }, target) =>
      cells.flatMap((cell, source): Edge[] => {
        const weight = source === target ? 0 : this.weightOf(cell, line);
        return weight ? [[source, target, weight]] : [];
      }),
    );
  }

  private written(rows: Row[]): Written[] {
    const { names } = this.sheet;
    if (rows.length === 1 && /^source\W+target\b/i.test(rows[0].cells.join())) return [];
    const columnsIn = (cells: Cell[]): number[] =>
      HEADINGS.map((heading) => cells.findIndex((cell) => heading.test(String(cell))));
    const isHeader = (cells: Cell[]): boolean => !columnsIn(cells).slice(0, 2).includes(-1);
    const headerAt = rows.slice(0, 20).findIndex(({ cells }) => isHeader(cells));
    const header = names && isHeader(names) ? names : rows[headerAt]?.cells;
    const [source, target, weight] = header ? columnsIn(header) : [0, 1, 2];
    const unread = header?.filter((_, column) => ![source, target, weight].includes(column)) ?? [];
    if (unread.some(Boolean)) this.notes.push(`did not use ${quote(unread.join(', '))}.`);
    const data = rows.slice(headerAt + 1);
    const isWeighted = header ? weight >= 0 : data[0]?.cells.length > 2;
    return data.map(({ line, cells }) => {
      const ends = { line, source: cells[source] ?? '', target: cells[target] ?? '' };
      if (!header && String(cells[2]).startsWith('{'))
        return { ...ends, weight: this.weightOf(NETWORKX_WEIGHT.exec(cells.slice(2).join(' '))?.[1] ?? 1, line) };
      if (ends.source === '' || ends.target === '' || (!header && cells.length !== (isWeighted ? 3 : 2))) {
        const n = count(this.request.particles);
        this.refuse(
          `row ${line} has ${plural(cells.length, 'cell')}. Write each edge as source, target and perhaps weight, under a header that says so, or give a matrix of ${n} × ${n} numbers for ${n} particles.`,
        );
      }
      return { ...ends, weight: isWeighted ? this.weightOf(cells[weight], line) : 1 };
    });
  }

  /** Gives a node's particle, from 0. */
  private numbering(edges: Written[]): (node: Cell, line: number) => number {
    const { ids, particles, first } = this.request;
    const lacking = (node: Cell, line: number, nodes: string): never =>
      this.refuse(`row ${line}: the node ${quote(node)} does not exist. ${nodes}`);
    if (ids) {
      if (first !== undefined) this.refuse('its nodes are the ids of initial.file. Remove this key.', 'first');
      const places = new Map(ids.map((id, place) => [id, place]));
      return (node, line) =>
        places.get(String(node)) ??
        places.get(String(Number(node))) ??
        lacking(node, line, `Use the ids of initial.file, such as ${quote(ids[0])}.`);
    }
    const has = (node: number): boolean => edges.some(({ source, target }) => +source === node || +target === node);
    const base = first ?? (has(0) ? 0 : has(particles) ? 1 : undefined);
    const placeOf = (node: Cell, line: number): number => {
      const place = Number(node) - (base ?? 0);
      if (Number.isInteger(place) && place >= 0 && place < particles) return place;
      const range = base === undefined ? 'from 0 or from 1' : `from ${base} to ${count(particles - 1 + base)}`;
      return lacking(node, line, `The ${count(particles)} particles count ${range}. Mend the row, or set particles.`);
    };
    if (base !== undefined) return placeOf;
    for (const { source, target, line } of edges) [source, target].forEach((node) => placeOf(node, line));
    return this.refuse(`its nodes could count from 0 or from 1. Say which.`, 'first');
  }

  private list(rows: Row[]): Edge[] {
    const { particles, directed } = this.request;
    const written = this.written(rows);
    if (!written.length) this.refuse('it has no edges. Write one in each row, as source,target.');
    this.checkLength(written.length * (directed ? 1 : 2));
    const placeOf = this.numbering(written);
    const seen = new Map<number, Written>();
    const edges: Edge[] = [];
    let [loops, last] = [0, 0];
    for (const edge of written) {
      const { line, weight } = edge;
      const [source, target] = [placeOf(edge.source, line), placeOf(edge.target, line)];
      last = Math.max(last, source, target);
      if (source === target) {
        loops++;
        continue;
      }
      const key = directed || source < target ? source * particles + target : target * particles + source;
      const before = seen.get(key);
      if (before && before.weight !== weight)
        this.refuse(
          `rows ${before.line} and ${line} give one edge the weights ${before.weight} and ${weight}. Keep one${directed || before.source === edge.source ? '' : `, or set ${this.request.key}.directed`}.`,
        );
      seen.set(key, edge);
      if (before || !weight) continue;
      edges.push([source, target, weight]);
      if (!directed) edges.push([target, source, weight]);
    }
    this.notes.push(`read as ${plural(seen.size, `${directed ? 'directed' : 'undirected'} edge`)}.`);
    if (loops) this.notes.push(`dropped ${plural(loops, 'loop')}, since no particle is its own partner.`);
    if (last < particles - 1)
      this.notes.push(`no edge reaches the last ${count(particles - 1 - last)} of the ${count(particles)} particles.`);
    return edges;
  }

  private checkLength(edges: number): void {
    if (edges > LIMITS.edges)
      this.refuse(
        `it has ${count(edges)} edges, counting both ways, and the most is ${count(LIMITS.edges)}. Use fewer.`,
      );
  }

  read(): Network {
    const { rows, comments, frames } = this.sheet;
    const { particles } = this.request;
    if (frames || comments.some(({ cells }) => /^MatrixMarket/i.test(String(cells[0]))))
      this.refuse('it is neither a list of edges nor a plain matrix. Save it with the columns source,target,weight.');
    const isMatrix =
      rows.length === particles &&
      rows.every(({ cells }) => cells.length === particles) &&
      rows[0].cells.every(isNumber);
    const edges = isMatrix ? this.matrix(rows) : this.list(rows);
    this.checkLength(edges.length);
    return networkOf(edges, particles);
  }
}

/** The notes say how it was read. Throws `InputError`. */
export function readNetwork(sheet: Sheet, request: NetworkRequest): { network: Network; notes: string[] } {
  const reader = new Reader(sheet, request);
  return { network: reader.read(), notes: reader.notes };
}
