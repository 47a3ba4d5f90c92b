import type { ConstraintData } from '../constraints/constraint.js';
import type { Element } from '../elements/element.js';
import { declaredTypeOf, isUnconditional, mandatoryNodes } from '../elements/element-queries.js';
import { userClassOf } from '../elements/resolve-cascade.js';
import { valueClassFor } from '../elements/value-classes.js';
import type { Catalog } from '../model/catalog.js';
import type { DeclarationWarning } from '../errors/constraint-declaration.error.js';
import { type Class, nameOf } from '../shared/class.js';
import { type CheckedType, valueTypeOf, valueTypes } from '../shared/value-types.js';

/** What an element is known to hold. */
export type HeldType = CheckedType | Class;

const scalars: readonly HeldType[] = ['string', 'number', 'integer', 'bigint', 'boolean'];

const isNumber = (type: CheckedType): boolean => type === 'number' || type === 'integer';

/** A constraint that refuses every value of the element's type, such as `@Email()` on a number or on a list. */
export function impossibleConstraint(element: Element, { valueClasses }: Catalog): DeclarationWarning[] {
  const nodes = mandatoryNodes(element);
  const written = nodes.filter((node) => node.kind === 'type');
  if (!written.every(({ use }) => isUnconditional(use))) return [];
  const held = declaredTypeOf(element) ?? heldTypeOf(element.emitted);
  // What a value type unwraps to is not declared.
  if (!held || valueClassFor(valueClasses, held)) return [];
  return nodes.flatMap((node) => {
    const isImpossible =
      node.kind === 'check' ? !canPass(node.use, held) : node.kind === 'container' && scalars.includes(held);
    if (!isImpossible || !('use' in node) || !node.use) return [];
    return {
      code: 'impossible-constraint',
      location: element.location(),
      problem: `no ${typeof held === 'string' ? held : nameOf(held)} can pass @${node.use.definition.name}`,
      remedy:
        held === 'array'
          ? 'Put it in Each(...) to check the members'
          : typeof held !== 'string'
            ? 'Correct the constraint, or list the class in the option valueTypes with an unwrap function'
            : 'Correct the type or the constraint, or add @Allow() if the values are not of the declared type',
    };
  });
}

export function heldTypeOf(emitted: unknown): HeldType | undefined {
  return valueTypeOf(emitted) ?? (emitted === Set || emitted === Map ? 'array' : userClassOf(emitted));
}

export function canPass({ definition: { accepts, choices }, params }: ConstraintData, held: HeldType): boolean {
  if (typeof held !== 'string') {
    // An instance of a class may be a collection, a record or a date.
    return !accepts || accepts.includes('array') || (accepts.includes('date') && held.prototype instanceof Date);
  }
  if (choices) return choices(params).some((choice) => choice === null || valueTypes[held].test(choice));
  return !accepts || accepts.includes(held) || (isNumber(held) && accepts.some(isNumber));
}
