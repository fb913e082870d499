// Tables as the initial state of a typed model.
import { expect, test } from 'vitest';
import { equationsOf } from '../../../src/engine/typed/parameters';
import { readState, sheetFrom } from '../../../src/main/formats/table';

const { fields } = equationsOf(
  'vector x = 0\nvector v = 0\nscalar theta = 0\nscalar z = 0\nscalar m = 0\nscalar M = 0',
);

async function read(text, reading = {}, wanted = { fields, dimension: 1 }) {
  const { state, notes } = readState(await sheetFrom('t.csv', Buffer.from(text)), reading, wanted);
  return {
    dimension: state.dimension,
    notes,
    fields: Object.fromEntries(Object.entries(state.fields).map(([name, values]) => [name, [...values]])),
  };
}

test.each([
  ['theta\n0.5\n1\n', { theta: [0.5, 1] }],
  ['# phases\nθ [rad];note\n0,5;a\n1;b\n', { theta: [0.5, 1] }],
  ['Theta,x2,x1\n1,2,3\n4,5,6\n', { x: [3, 2, 6, 5], theta: [1, 4] }],
  ['x,y,z,vx,vy\n1,2,3,4,5\n6,7,8,9,0\n', { x: [1, 2, 6, 7], v: [4, 5, 9, 0], z: [3, 8] }],
  ['M,m,x_0,x_1\n1,2,3,4\n5,6,7,8\n', { x: [3, 4, 7, 8], m: [2, 6], M: [1, 5] }],
  ['1 2 3 4 5 6\n7 8 9 0 1 2\n', { x: [1, 7], v: [2, 8], theta: [3, 9], z: [4, 0], m: [5, 1], M: [6, 2] }],
  ['id,frame,theta,x\n1,0,7,0\n2,0,8,5\n1,2,9,1\n2,2,9,9\n', { x: [0, 5], theta: [7, 8], v: [0.5, 2] }],
  ['particle,t,x1\n1,3,0.5\n2,3,1\n', { x: [0.5, 1] }],
])('%j', async (text, expected) => expect((await read(text)).fields).toEqual(expected));

test('says which fields it lacks and which columns it leaves, and keeps the dimension if it has no vector', async () => {
  expect(await read('theta,colour\n1,2\n3,4\n', {}, { fields, dimension: 3 })).toMatchObject({
    dimension: 3,
    notes: [
      expect.stringMatching(/read theta from theta. Not used: colour/),
      expect.stringMatching(/no column for x, v, z, m, M/),
    ],
  });
});

test.each([
  ['a,b\n1,2\n3,4\n', {}, /none of the columns "a, b" is a field of the model/],
  ['x1,x3\n1,2\n3,4\n', {}, /do not give each component of x once/],
  ['theta,θ\n1,2\n3,4\n', {}, /do not give each component of theta once/],
  ['x1,x2,v1\n1,2,3\n4,5,6\n', {}, /v has 1 column, and another vector has 2/],
  ['1,2\n3,4\n', {}, /no header, and its 2 columns are not x1, v1, theta, z, m, M/],
  ['theta\n1\noops\n2\n', {}, /row 3/],
  ['theta,q\n1,2\n3,4\n', { columns: { x: [1] } }, /used twice/],
])('%j is refused', (text, reading, message) => expect(read(text, reading)).rejects.toThrow(message));
