import { expect, it } from '@jest/globals';
import { newPathNode, type PathNode } from './path-node.js';
import { formatPath, segmentsOf } from './path-text.js';

/** A key in a list is that of a Map or record. */
function format(...keys: (string | number | [string] | undefined)[]) {
  let node: PathNode | undefined;
  for (const key of keys) {
    node = Array.isArray(key) ? newPathNode(node, key[0], true) : newPathNode(node, key, typeof key === 'number');
  }
  const tail = formatPath(node);
  return [tail.path, segmentsOf(tail)];
}

const long = 'x'.repeat(100);
const paths: [Parameters<typeof format>, string, (string | number)[]][] = [
  [[], '', []],
  [['a'], 'a', ['a']],
  [[['a']], '[a]', ['a']],
  [['b', 'a'], 'b.a', ['b', 'a']],
  [['b', undefined, ['a']], 'b[a]', ['b', 'a']],
  [['b', 0, 'a'], 'b[0].a', ['b', 0, 'a']],
  [['b', '0', 'a'], 'b.0.a', ['b', '0', 'a']],
  [['b', ['0'], 'a'], 'b[0].a', ['b', '0', 'a']],
  [[-1, 1.5, 70_000], '[-1][1.5][70000]', [-1, 1.5, 70_000]],
  [['a.b', '', ['a.b'], [']']], '["a.b"][""][a.b]["]"]', ['a.b', '', 'a.b', ']']],
  [[`${long}y`, long], `${long}….${long}`, [`${long}…`, long]],
];

it('writes a path alike the first time, from memory, and after many others', () => {
  const expected = paths.map(([, ...written]) => written);
  const formatAll = () => paths.map(([keys]) => format(...keys));
  expect(formatAll()).toEqual(expected);
  expect(formatAll()).toEqual(expected);
  for (let index = 0; index < 5000; index++) {
    expect(format('b', `key${index}`, 'a')[0]).toBe(`b.key${index}.a`);
  }
  expect(formatAll()).toEqual(expected);
});

it('gives each reader segments of its own', () => {
  (format('a', 'b')[1] as string[]).pop();
  expect(format('a', 'b')).toEqual(['a.b', ['a', 'b']]);
});
