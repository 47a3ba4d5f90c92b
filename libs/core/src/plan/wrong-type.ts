import type { Element, ElementNode, LogicNode, Use } from '../elements/element.js';
import {
  isDate,
  isMap,
  isObject,
  isPlainObject,
  isSet,
  isTypedArray,
  type CheckedType,
  valueTypes,
} from '../shared/value-types.js';

export type ValueTest = (value: unknown) => boolean;

export const anyValue: ValueTest = () => true;

/** A test for values of a type that the constraint does not accept. Undefined if the constraint names no types. */
export function wrongTypeTest({ definition: { role, accepts, builtIn }, fromType }: Use): ValueTest | undefined {
  if (fromType || role === 'type' || role === 'each' || role === 'keys') return anyValue;
  if (!accepts) return undefined;
  const [takesText, takesNumbers] = [accepts.includes('string'), accepts.includes('number')];
  // Strings and numbers are answered without searching the list, since most violations are about those.
  return (value) => {
    if (typeof value === 'string') return !takesText;
    if (builtIn && isClassInstance(value)) return true;
    return !(takesNumbers && Number.isFinite(value)) && !accepts.some((type) => isOfKind(type, value));
  };
}

/**
 * Whether the value is an object other than a record, collection or date. No built-in that names its types accepts one.
 */
export function isClassInstance(value: unknown): boolean {
  return isObject(value) && !isPlainObject(value) && !isOfKind('array', value) && !isDate(value);
}

/**
 * A test of whether a wrong type may be why a value failed `AnyOf`, `Not` or a composition. It has to guess, since a
 * probe does not say what it found.
 */
export function hiddenWrongTypeTest(logic: LogicNode): ValueTest | undefined {
  if (logic.mode === 'not') return unsupportedValueTest(logic);
  return inEveryBranch(logic, (node) => {
    if (node.kind === 'type') return (value) => !valueTypes[node.type].test(value);
    if (node.kind === 'check') return wrongTypeTest(node.use);
    return node.kind === 'logic' ? hiddenWrongTypeTest(node) : anyValue;
  });
}

/**
 * A test for values that the inner constraints cannot check. Such a value fails them, but must not therefore pass
 * `Not`.
 */
export function unsupportedValueTest(logic: LogicNode): ValueTest | undefined {
  return inEveryBranch(logic, (node) => {
    if (node.kind === 'logic') return unsupportedValueTest(node);
    if (node.kind === 'container' || node.kind === 'cascade') return (value) => !isObject(value);
    if (node.kind !== 'check') return undefined;
    return anyOf([wrongTypeTest(node.use), node.use.definition.givesUpOn?.(node.use.params)]);
  });
}

function inEveryBranch(
  { branches }: LogicNode,
  testOf: (node: ElementNode) => ValueTest | undefined,
): ValueTest | undefined {
  const tests = branches.map(({ nodes }: Element) => anyOf(nodes.map(testOf)));
  return tests.every((test) => test !== undefined) ? (value) => tests.every((test) => test(value)) : undefined;
}

function anyOf(candidates: readonly (ValueTest | undefined)[]): ValueTest | undefined {
  const tests = candidates.filter((test) => test !== undefined);
  return tests.length > 1 ? (value) => tests.some((test) => test(value)) : tests[0];
}

/** Constraints that accept arrays take the other collections too. */
function isOfKind(type: CheckedType, value: unknown): boolean {
  return valueTypes[type].test(value) || (type === 'array' && (isSet(value) || isMap(value) || isTypedArray(value)));
}
