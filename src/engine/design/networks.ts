// The keys of `model.networks`: each file read once, and fitted to the cases that run on it.
import { quote, refuse } from '../base/errors';
import { edgesOf, networkOf, type Network, type Networks } from '../base/network';
import { valueAt } from '../base/paths';
import type { State } from '../base/state';
import { count, fileName } from '../base/text';
import type { Equations } from '../language/equations';
import { spelled } from '../language/names';
import { slipAdvice } from '../language/notation';
import { lineOf } from '../language/statements';
import type { NetworkReading } from '../typed/parameters';
import type { Parameters } from './parameters';
import type { Copy, Design } from './schema';
import type { Combination } from './sweep';

/** What the meaning of a network's file depends on. */
export interface NetworkRequest extends NetworkReading {
  /** The key of the network, as in `model.networks.A`. */
  key: string;
  file: string;
  particles: number;
  /** What `initial.file` calls the particles. */
  ids?: string[];
}

export type NetworkReader = (request: NetworkRequest) => Network;

type Nodes = Combination['initial']['file'];

const keyOf = ({ file, directed = false, first }: Pick<Copy, keyof NetworkReading>, nodes: Nodes): string =>
  JSON.stringify([file, directed, first, nodes]);

/** One for each file that has up to `most` numbers. Its edges count the particles of `nodes`, the initial state's file. */
export function networkCopies(cases: { parameters: Parameters; networks?: Networks }[], most = Infinity): Copy[] {
  const copies = new Map<string, Copy>();
  for (const { parameters, networks = {} } of cases) {
    const written = (valueAt(parameters, 'model.networks') ?? {}) as Record<string, NetworkReading>;
    for (const [name, reading] of Object.entries(written)) {
      const [network, nodes] = [networks[spelled(name)], parameters.initial.file];
      const key = keyOf(reading, nodes);
      if (network && 3 * network.partners.length <= most && !copies.has(key))
        copies.set(key, { ...reading, ...(nodes && { nodes }), edges: edgesOf(network) });
    }
  }
  return [...copies.values()];
}

export function networkCopy({ copies }: Design, reading: NetworkReading, nodes: Nodes): number[][] | undefined {
  return copies?.find((copy) => copy.edges && keyOf(copy, copy.nodes) === keyOf(reading, nodes))?.edges;
}

/** For each network that the model reads from a file, by its own name. Throws `InputError`. */
export function networkReadings(
  { networks }: Equations,
  written: Record<string, NetworkReading> = {},
): Record<string, NetworkReading & { file: string }> {
  for (const name of Object.keys(written)) {
    const field = `model.networks.${name.slice(0, 60)}`;
    const own = networks.find((network) => network.name === spelled(name));
    const advice =
      slipAdvice(
        name,
        networks.map((network) => network.name),
      ) || `Add the line "network ${name.slice(0, 30)}", or remove it.`;
    if (!own) refuse(field, `${quote(name)} is not a network of the model. ${advice.trim()}`);
    if (own.start)
      refuse(
        field,
        `${name} has a formula in line ${lineOf(own.place)}, so no file is read for it. Remove one of the two.`,
      );
  }
  const readings = networks
    .filter(({ start }) => !start)
    .map(({ name, place }) => {
      const [, reading] = Object.entries(written).find(([own]) => spelled(own) === name) ?? [];
      const line = `line ${lineOf(place)} declares the network ${name} without a formula`;
      const file =
        reading?.file ??
        refuse(
          `model.networks.${name}.file`,
          `${line}. Name a file of its edges.`,
          `Choose a file of its edges, or give it a formula.`,
        );
      return [name, { ...reading, file }] as const;
    });
  return Object.fromEntries(readings);
}

function copied(edges: number[][], { key, file, particles }: NetworkRequest): Network {
  const isNode = (node: number): boolean => Number.isInteger(node) && node >= 0 && node < particles;
  const wrong = edges.find(([source, target]) => !isNode(source) || !isNode(target) || source === target);
  if (wrong)
    refuse(
      `${key}.file`,
      `the copy of ${fileName(file)} has the edge ${quote(wrong)}, which joins no two of ${count(particles)} particles counted from 0. Raise particles, or read the file again.`,
    );
  if (new Set(edges.map(([source, target]) => source * particles + target)).size < edges.length)
    refuse('copies.edges', `the copy of ${fileName(file)} has an edge twice. List each once.`);
  return networkOf(
    edges.filter(([, , weight]) => weight !== 0),
    particles,
  );
}

/** Gives a way to get a case's networks, which are undefined if it reads none. */
export function networksOf(
  design: Design,
  read: NetworkReader,
): (equations: Equations, combination: Combination, given?: State) => Networks | undefined {
  const known = new Map<string, Network>();
  return (equations, { model, initial, particles }, given) => {
    const networks = Object.entries(networkReadings(equations, model.networks)).map(([name, reading]) => {
      const request = {
        ...reading,
        key: `model.networks.${name}`,
        particles: given?.particles ?? particles,
        ids: given?.ids,
      };
      const key = JSON.stringify([reading, request.particles, given && initial]);
      const copy = networkCopy(design, reading, initial.file);
      const network = known.get(key) ?? (copy ? copied(copy, request) : read(request));
      known.set(key, network);
      return [name, network] as const;
    });
    return networks.length ? Object.fromEntries(networks) : undefined;
  };
}
