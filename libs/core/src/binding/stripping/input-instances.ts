import { getOrCreate } from '../../shared/collections.js';
import { isObject, isPlainObject } from '../../shared/value-types.js';
import { chosenOutline } from './outline-choice.js';
import { type Outline, scalarOutline } from './outline.js';
import type { Stripper } from './stripper.js';

/** Deeper than this, no serializer could write the value, and the search would risk the stack. */
const maxLevels = 1000;

/**
 * Binding strips plain objects, and leaves instances as they are. This gives the input with a stripped copy in the
 * place of each instance, or the very same input if it has none.
 */
export function withStrippedInstances(stripper: Stripper, root: Outline, input: unknown): unknown {
  // Each object is searched once, however many paths lead to it. A cycle back to it during its search gets the original
  // object.
  let searched: Map<Outline, Map<object, unknown>> | undefined;
  const replace = (outline: Outline | undefined, value: unknown, levels: number): unknown => {
    if (!outline || outline === scalarOutline || !isObject(value) || levels === 0) return value;
    const chosen = chosenOutline(outline, value);
    if (!chosen || chosen.kind === 'undeclared') return value;
    const isList = Array.isArray(value);
    if (!isList && !isPlainObject(value)) return stripper.stripOf(chosen)(value);

    const fields = value as Record<string, unknown>;
    let copy: Record<string, unknown> | undefined;
    const visit = (key: string | number, inner: Outline | undefined): void => {
      const replaced = replace(inner, fields[key], levels - 1);
      if (Object.is(replaced, fields[key])) return;
      (copy ??= (isList ? [...value] : { ...value }) as Record<string, unknown>)[key] = replaced;
    };
    // A list that holds itself is reached through a choice.
    const mayRecur = chosen.kind === 'object' ? chosen.startsCycle : outline.kind === 'choice';
    const known = mayRecur
      ? getOrCreate((searched ??= new Map<Outline, Map<object, unknown>>()), chosen, () => new Map())
      : undefined;
    if (known?.has(value)) return known.get(value);
    known?.set(value, value);
    if (chosen.kind === 'collection') {
      const { positions, member } = chosen;
      if (isList) value.forEach((_, index) => visit(index, index < positions.length ? positions[index] : member));
      else for (const key of Object.keys(value)) visit(key, member);
    } else {
      for (const { inputKey, outline: inner, outlineFor } of chosen.properties.values()) {
        if (inner ?? outlineFor) visit(inputKey, outlineFor ? outlineFor(value) : inner);
      }
      for (const key of chosen.others?.outline ? Object.keys(value) : []) {
        if (!chosen.properties.has(key)) visit(key, chosen.others?.outline);
      }
    }
    known?.set(value, copy ?? value);
    return copy ?? value;
  };
  return replace(root, input, maxLevels);
}
