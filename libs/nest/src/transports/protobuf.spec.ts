import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import protobuf from 'protobufjs';
import { bytesField, integerField } from './protobuf.js';

it('writes the bytes that protobufjs writes', () => {
  const text = fc.tuple(fc.string({ unit: 'grapheme' }), fc.constantFrom(0, 127, 128, 16_383, 16_384));
  const property = fc.property(
    fc.integer({ min: 1, max: 3000 }),
    fc.nat(2 ** 32 - 1),
    text,
    (id, value, [start, size]) => {
      const content = start.padEnd(size, 'x');
      const expected = protobuf.Writer.create()
        .uint32(id << 3)
        .uint32(value)
        .uint32((id << 3) | 2)
        .string(content)
        .finish();
      expect(Buffer.concat([integerField(id, value), bytesField(id, content)]).equals(expected)).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
