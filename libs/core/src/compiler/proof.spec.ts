import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import {
  createValidator,
  groupSequence,
  Default,
  IsString,
  Min,
  NotNull,
  Size,
  Valid,
} from 'nestjs-method-validation/core';

class Tag {
  @IsString() text: string;
}
class Node {
  @NotNull() @Min(1) id: number;
  @Min(1, { groups: ['later'] }) rank?: number;
  @Valid() tag?: Tag;
  @Size({ max: 2 }) @Valid(() => Node) children?: Node[];
}
class Special extends Node {
  @NotNull() extra: string;
}

describe('the proof of a recursive value', () => {
  it('passes exactly what the interpreter passes, with one fault or none, in trees and in graphs', () => {
    const faults = [
      { id: 0 },
      { id: null },
      { rank: 0 },
      { tag: {} },
      { tag: [] },
      { children: [null] },
      { children: 'x' },
      { other: 1 },
    ];
    const seen = new Set<boolean>();
    fc.assert(
      fc.property(
        fc.array(fc.array(fc.nat(8), { maxLength: 2 }), { minLength: 1, maxLength: 8 }),
        fc.record({
          isAcyclic: fc.boolean(),
          at: fc.nat(8),
          fault: fc.constantFrom<unknown>(...faults, Special, {}, {}, {}),
        }),
        fc.constantFrom({}, { limits: { maxDepth: 2 } }, { unknownProperties: 'reject' as const }),
        fc.constantFrom(undefined, [groupSequence(Default, 'later')]),
        (edges, { isAcyclic, at, fault }, options, groups) => {
          const nodes = edges.map(() => ({ id: 1, tag: { text: 'a' } }) as Node);
          edges.forEach((targets, from) => {
            nodes[from].children = targets.flatMap((to) => nodes[isAcyclic ? from + 1 + (to % 2) : to] ?? []);
          });
          const faulty = nodes[at % nodes.length];
          if (fault === Special) Object.setPrototypeOf(faulty, Special.prototype);
          else Object.assign(faulty, fault);
          const [compiled, interpreted] = [true, false].map((compile) =>
            createValidator({ ...options, compile }).validateSync(nodes[0], { type: Node, groups }),
          );
          expect(compiled).toEqual(interpreted);
          seen.add(compiled.length === 0);
        },
      ),
      { seed: 1, numRuns: 400 },
    );
    expect(seen.size).toBe(2);
  });

  it('gives up on shared objects long before it has followed their 2^30 paths', () => {
    let reads = 0;
    const level = (children: object[]) => ({
      children,
      get id() {
        return ++reads;
      },
    });
    const root = Array.from({ length: 30 }).reduce<object>((below) => level([below, below]), level([]));
    expect(createValidator().validateSync(root, { type: Node })).toEqual([]);
    expect(reads).toBeLessThan(1200);
  });
});
