import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { toJsonPointer } from './json-pointer.js';

it.each([
  [[], '#'],
  [['items', 1, 'qty'], '#/items/1/qty'],
  [[''], '#/'],
  [['a/b', 'm~n', '~1'], '#/a~1b/m~0n/~01'],
  [['c%d', ' ', 'k"l', '#', 'x\r\ny'], '#/c%25d/%20/k%22l/%23/x%0D%0Ay'],
  [['$&', '{min}'], '#/$&/%7Bmin%7D'],
  [['é🍵', '\ud800'], '#/%C3%A9%F0%9F%8D%B5/%EF%BF%BD'],
])('writes pointer %#', (segments, pointer) => {
  expect(toJsonPointer(segments)).toBe(pointer);
});

it('gives a URI fragment that decodes to the same keys', () => {
  const property = fc.property(fc.array(fc.string({ unit: 'binary' })), (keys) => {
    const pointer = toJsonPointer(keys);
    const tokens = decodeURIComponent(pointer.slice(1)).split('/').slice(1);
    expect(tokens.map((token) => token.replaceAll('~1', '/').replaceAll('~0', '~'))).toEqual(keys);
    expect(new URL(pointer, 'http://localhost').href).toBe(`http://localhost/${pointer}`);
  });
  fc.assert(property, { seed: 6901 });
});
