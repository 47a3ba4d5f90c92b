import type { Definition } from '../../constraints/definition.js';
import { isInstance } from '../../elements/value-classes.js';
import type { Element, ElementNode, LogicNode } from '../../elements/element.js';
import { acceptedTypesOf, declaredTypeOf, impliedTypeOf, isTentative } from '../../elements/element-queries.js';
import { unique } from '../../shared/collections.js';
import { isDate, isMap, isObject, isSet, type CheckedType, valueTypes } from '../../shared/value-types.js';
import type { Converter, InputFormat, ValueBinding } from '../plan.js';

/** Several elements that describe one value, such as the members of two `Each`, as one. */
export function mergeElements(elements: readonly Element[]): Element | undefined {
  const [first, ...others] = elements;
  if (!first || others.length === 0) return first;
  const cleaners = elements.flatMap((element) => element.cleaners ?? []);
  return {
    ...(elements.find(({ declared }) => declared) ?? first),
    nodes: unique(elements.flatMap(({ nodes }) => nodes)),
    cleaners: [...new Map(cleaners.map((use) => [use.params, use])).values()],
    inputKey: elements.find(({ inputKey }) => inputKey !== undefined)?.inputKey,
  };
}

/**
 * The element's nodes of one kind. Those in alternatives and negations are left out, since they do not say what the
 * value is.
 */
export function nodesOf<Kind extends ElementNode['kind']>(
  element: Element,
  kind: Kind,
): Extract<ElementNode, { kind: Kind }>[] {
  return element.nodes.flatMap((node) => {
    if (node.kind === 'logic' && node.mode === 'all') return node.branches.flatMap((branch) => nodesOf(branch, kind));
    return node.kind === kind && !isTentative(node) ? [node as Extract<ElementNode, { kind: Kind }>] : [];
  });
}

/** The type to convert an element's input to. */
export function targetTypeOf(element: Element, format: InputFormat): CheckedType | undefined {
  const declared = declaredTypeOf(element);
  if (declared || format === 'json' || element.allowed) return declared;
  const implied = impliedTypeOf(element) ?? typeOfChoices(element);
  if (format === 'text') return implied;
  // The transport has types of its own, so a string that the constraints accept is meant as one.
  return implied === 'string' || acceptedTypesOf(element)?.includes('string') ? undefined : implied;
}

/**
 * The type of the values that `OneOf` lists, if all are numbers or all booleans. The constraint itself accepts any
 * type.
 */
function typeOfChoices(element: Element): CheckedType | undefined {
  const choices = nodesOf(element, 'check').flatMap(
    ({ use: { definition, params } }) => definition.choices?.(params) ?? [],
  );
  return (['number', 'boolean'] as const).find(
    (type) => choices.length > 0 && choices.every((choice) => typeof choice === type || choice === null),
  );
}

/** For declared literals of several types, as in `'auto' | 10`: text stands for the one that it spells. */
export function literalConverter({ declared }: Element, format: InputFormat): Converter | undefined {
  const values = format === 'text' && declared?.type.kind === 'literals' ? declared.type.values : [];
  if (values.every((value) => typeof value === 'string')) return undefined;
  return (input) =>
    values.includes(input as string) ? input : (values.find((value) => String(value) === input) ?? input);
}

export function isAnyOfValueClasses({ mode, branches }: LogicNode): boolean {
  return mode === 'any' && branches.some(({ valueClass }) => valueClass);
}

/**
 * Makes a converter record the text that each Date came from. Constraints such as `IsoDate` check that text, which a
 * Date does not keep.
 */
export function notingDateText(convert: Converter, element: Element): Converter {
  const notesOf = ({ nodes }: Element): NonNullable<Definition['noteDateText']>[] =>
    nodes.flatMap((node) => {
      if (node.kind === 'logic') return node.branches.flatMap(notesOf);
      return (node.kind === 'check' && node.use.definition.noteDateText) || [];
    });
  const notes = notesOf(element);
  if (notes.length === 0) return convert;
  return (input) => {
    const date = convert(input);
    if (typeof input === 'string' && isDate(date)) for (const note of notes) note(date, input);
    return date;
  };
}

/** Tests whether a bound value has the element's type. Validation refuses each value that fails. */
export function typeTestOf(element: Element | undefined, plan: ValueBinding | undefined): (value: unknown) => boolean {
  if (!element || element.allowed) return () => true;
  const { valueClass } = element;
  if (valueClass) return (value) => isInstance(valueClass, value);
  const declared = declaredTypeOf(element);
  if (declared) return valueTypes[declared].test;
  if (plan?.kind === 'cleaning') return typeTestOf(element, plan.next);
  if (plan?.kind === 'collection') return plan.into === 'set' ? isSet : plan.into === 'map' ? isMap : isObject;
  return nodesOf(element, 'cascade').length > 0 ? (value) => isObject(value) && !Array.isArray(value) : () => true;
}
