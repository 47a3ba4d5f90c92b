import type TS from 'typescript';
import type { Literal, Shapes } from './shapes.js';

export interface Variants {
  readonly tag: string;
  readonly types: readonly TS.Type[];
}

/** Finds the tag of a union: the required property whose literals tell the most members apart, and at least two. */
export function variantsOf(shapes: Shapes, alternatives: readonly TS.Type[]): Variants | undefined {
  const byTag = new Map<string, Map<TS.Type, Literal[]>>();
  for (const type of alternatives.length > 1 ? alternatives : []) {
    const shape = shapes.of(type);
    for (const { key, slot } of ('properties' in shape && shape.properties) || []) {
      const options = slot.optional || slot.nullable ? [] : slot.alternatives.map((option) => shapes.of(option));
      if (options.length === 0 || !options.every((option) => option.kind === 'literal')) continue;
      byTag.set(
        key,
        (byTag.get(key) ?? new Map()).set(
          type,
          options.map(({ value }) => value),
        ),
      );
    }
  }
  const tellsApart = (literals: Literal[][]): boolean =>
    literals.length > 1 && new Set(literals.flat()).size === literals.flat().length;
  return [...byTag]
    .filter(([, variants]) => tellsApart([...variants.values()]))
    .map(([tag, variants]) => ({ tag, types: [...variants.keys()] }))
    .sort((first, second) => second.types.length - first.types.length)[0];
}
