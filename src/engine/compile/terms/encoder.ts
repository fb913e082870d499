// The little of WebAssembly's binary format that compiled models need. A module is one function.

export type Bytes = number | Bytes[];

export const TYPES = { i32: 0x7f, f64: 0x7c, v128: 0x7b };
export type ValueType = keyof typeof TYPES;

function unsigned(value: number): Bytes {
  return value < 128 ? value : [(value & 127) | 128, unsigned(value >>> 7)];
}

function signed(value: number): Bytes {
  return value >= -64 && value < 64 ? value & 127 : [(value & 127) | 128, signed(value >> 7)];
}

const operator =
  (...code: Bytes[]) =>
  (...operands: Bytes[]): Bytes => [operands, code];
const vectorCode = (code: number): Bytes => [0xfd, unsigned(code)];
const memory = (offset: number): Bytes => [0, unsigned(offset)];

export const local = {
  get: (index: number): Bytes => [0x20, unsigned(index)],
  set: (index: number, value: Bytes): Bytes => [value, 0x21, unsigned(index)],
  add: (index: number, step: Bytes): Bytes => local.set(index, i32.add(local.get(index), step)),
};

export const control = {
  global: (index: number): Bytes => [0x23, unsigned(index)],
  call: (index: number, ...operands: Bytes[]): Bytes => [operands, 0x10, unsigned(index)],
  choose: (condition: Bytes, a: Bytes, b: Bytes): Bytes => [a, b, condition, 0x1b],
  when: (condition: Bytes, ...body: Bytes[]): Bytes => [condition, 0x04, 0x40, body, 0x0b],
  /** The condition is written twice, so that each round ends in one branch. */
  while: (condition: Bytes, ...body: Bytes[]): Bytes =>
    control.when(condition, 0x03, 0x40, body, condition, 0x0d, 0, 0x0b),
};

export const i32 = {
  of: (value: number): Bytes => [0x41, signed(value | 0)],
  load: (address: Bytes, offset = 0): Bytes => [address, 0x28, memory(offset)],
  ne: operator(0x47),
  less: operator(0x49),
  add: operator(0x6a),
  sub: operator(0x6b),
  mul: operator(0x6c),
  div: operator(0x6e),
  rem: operator(0x70),
  and: operator(0x71),
  shr: operator(0x76),
};

export const f64 = {
  load: (address: Bytes, offset: number): Bytes => [address, 0x2b, memory(offset)],
  store: (address: Bytes, offset: number, value: Bytes): Bytes => [address, value, 0x39, memory(offset)],
  add: operator(0xa0),
  sub: operator(0xa1),
  mul: operator(0xa2),
  min: operator(0xa4),
  from: operator(0xb8),
};

/** Those that take only vectors, and give one. */
const VECTOR_CODES = {
  eq: 0x47,
  ne: 0x48,
  lt: 0x49,
  le: 0x4b,
  and: 0x4e,
  andNot: 0x4f,
  or: 0x50,
  xor: 0x51,
  select: 0x52,
  floor: 0x75,
  nearest: 0x94,
  addBits: 0xce,
  subBits: 0xd1,
  addWords: 0xae,
  minWords: 0xb7,
  abs: 0xec,
  neg: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  sub: 0xf1,
  mul: 0xf2,
  div: 0xf3,
  min: 0xf4,
  max: 0xf5,
  atMost: 0xf6,
  atLeast: 0xf7,
};
export type VectorOperation = keyof typeof VECTOR_CODES;

const laneBytes = (lane: number): number[] => Array.from({ length: 8 }, (_, k) => 8 * lane + k);

export const v128 = {
  apply: (operation: VectorOperation, ...operands: Bytes[]): Bytes => [operands, vectorCode(VECTOR_CODES[operation])],
  of: (bits: bigint): Bytes => [
    vectorCode(0x0c),
    [0, 1].map(() => laneBytes(0).map((k) => Number((bits >> BigInt(8 * k)) & 255n))),
  ],
  load: (address: Bytes, offset: number): Bytes => [address, vectorCode(0x00), memory(offset)],
  loadBoth: (address: Bytes, offset: number): Bytes => [address, vectorCode(0x0a), memory(offset)],
  loadLanes: ([first, second]: Bytes[], offset: number): Bytes => [
    [second, first, vectorCode(0x5d), memory(offset)],
    [vectorCode(0x57), memory(offset), 1],
  ],
  store: (address: Bytes, offset: number, value: Bytes): Bytes => [address, value, vectorCode(0x0b), memory(offset)],
  storeLane: (address: Bytes, offset: number, value: Bytes, lane: number): Bytes => [
    address,
    value,
    vectorCode(0x5b),
    memory(offset),
    lane,
  ],
  both: operator(vectorCode(0x14)),
  fromLanes: ([first, second]: Bytes[]): Bytes => [v128.both(first), second, vectorCode(0x22), 1],
  lane: (value: Bytes, lane: number): Bytes => [value, vectorCode(0x21), lane],
  word: (value: Bytes, word: number): Bytes => [value, vectorCode(0x1b), word],
  /** One lane of each. */
  pick: (a: Bytes, b: Bytes, lane: number): Bytes => [a, b, vectorCode(0x0d), laneBytes(lane), laneBytes(2 + lane)],
  anyTrue: operator(vectorCode(0x53)),
  shiftLeft: (value: Bytes, by: number): Bytes => [value, i32.of(by), vectorCode(0xcb)],
  shiftRight: (value: Bytes, by: number): Bytes => [value, i32.of(by), vectorCode(0xcd)],
};

function flattened(bytes: Bytes, into: number[] = []): number[] {
  if (typeof bytes === 'number') into.push(bytes);
  else for (const part of bytes) flattened(part, into);
  return into;
}

function sized(bytes: Bytes): Bytes {
  const flat = flattened(bytes);
  return [unsigned(flat.length), flat];
}

const listed = (items: Bytes[]): Bytes => [unsigned(items.length), items];
const named = (name: string): Bytes => listed([...name].map((letter) => letter.charCodeAt(0)));

export interface FunctionCode {
  parameters: ValueType[];
  locals: ValueType[];
  body: Bytes;
}

/** It exports `run`. From `env` it imports `memory`, functions of two numbers, and constant addresses. */
export function encodeModule(
  { parameters, locals, body }: FunctionCode,
  functions: string[],
  addresses: string[],
): Uint8Array<ArrayBuffer> {
  const types = (list: ValueType[]): Bytes => listed(list.map((type) => TYPES[type]));
  const imported = (name: string, what: Bytes): Bytes => [named('env'), named(name), what];
  const section = (id: number, items: Bytes[]): Bytes => [id, sized(listed(items))];
  return Uint8Array.from(
    flattened([
      [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      section(1, [
        [0x60, types(['f64', 'f64']), types(['f64'])],
        [0x60, types(parameters), types([])],
      ]),
      section(2, [
        imported('memory', [2, 3, 1, unsigned(65536)]),
        ...functions.map((name) => imported(name, [0, 0])),
        ...addresses.map((name) => imported(name, [3, TYPES.i32, 0])),
      ]),
      section(3, [1]),
      section(7, [[named('run'), 0, functions.length]]),
      section(10, [sized([listed(locals.map((type) => [1, TYPES[type]])), body, 0x0b])]),
    ]),
  );
}
