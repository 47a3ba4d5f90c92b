import { expect, it } from '@jest/globals';
import { validatorWith } from './support.js';

class Stored {}

/**
 * What release 0.2.0 wrote for this class. It must never change.
 * ```ts
 * interface Tree { name: string; parent?: string | Tree }
 * class Stored { id: `user_${number}`; tree: Tree; headers: Record<`x-${string}`, number>; pay: { kind: 'a' } | { kind: 'b'; n: number } }
 * ```
 */
const table = {
  format: 1,
  classes: [
    {
      load: async () => Stored,
      name: 'Stored',
      properties: [
        { key: 'id', type: 0 },
        { key: 'tree', type: 1 },
        { key: 'headers', type: 3 },
        { key: 'pay', type: 9 },
      ],
    },
  ],
  types: [
    { kind: 'string' },
    {
      kind: 'object',
      name: 'Tree',
      properties: [
        { key: 'name', type: 0 },
        { key: 'parent', type: 2, optional: true },
      ],
    },
    { kind: 'union', members: [0, 1] },
    { kind: 'object', properties: [], rest: { type: 4 } },
    { kind: 'number' },
    { kind: 'object', properties: [{ key: 'kind', type: 6 }] },
    { kind: 'literals', values: ['a'] },
    {
      kind: 'object',
      properties: [
        { key: 'kind', type: 8 },
        { key: 'n', type: 4 },
      ],
    },
    { kind: 'literals', values: ['b'] },
    { kind: 'union', members: [5, 7], tag: 'kind' },
  ],
};

it('enforces a table that release 0.2.0 wrote, as that release did', async () => {
  const validator = await validatorWith(table);
  const check = (value: object) =>
    validator.validateSync(value, { type: Stored }).map(({ path, code }) => `${path}:${code}`);
  expect(check({ id: 'a', tree: { name: 'a', parent: 'b' }, headers: { a: 1 }, pay: { kind: 'a' } })).toEqual([]);
  expect(check({ id: 1, tree: { name: 'a', parent: {} }, headers: { a: 'a' }, pay: { kind: 'b' } })).toEqual([
    'id:Type',
    'tree.parent.name:NotNull',
    'headers[a]:Type',
    'pay.n:NotNull',
  ]);
});
