import type { ObjectKind } from '../declarations/declared-type.js';
import { type CheckedType, type ValueType, valueTypeOf } from '../shared/value-types.js';
import type { CascadeNode, ClassModel, Element, ElementNode, MethodModel, Use } from './element.js';

export function elementsOf(model: ClassModel): Element[] {
  return [...[...model.properties.values()].map(({ element }) => element), model.self];
}

export function methodElements(method: MethodModel): Element[] {
  return [...method.parameters.map(({ element }) => element), method.crossParameter, method.returns];
}

export function isUnconditional(use: Use | undefined): boolean {
  return !use || (use.groups.length === 0 && !use.when);
}

/** The element's nodes, with the parts of single-violation compositions in their place. */
export function mandatoryNodes(element: Element): ElementNode[] {
  return element.nodes.flatMap((node) =>
    node.kind === 'logic' && node.mode === 'all' ? node.branches.flatMap(mandatoryNodes) : [node],
  );
}

/** Whether some constraint of the element, in some group, may fail on undefined. */
export function refusesUndefined(element: Element): boolean {
  return mandatoryNodes(element).some((node) => {
    if (node.kind !== 'check') return node.kind === 'type' && node.required;
    const { validatesNull = false, test } = node.use.definition;
    return validatesNull && !test?.(node.use.params)(undefined);
  });
}

/** Whether the element, or a member or alternative of it, has a constraint that names a group. */
export function namesGroups(element: Element): boolean {
  return element.nodes.some(
    (node) =>
      (node.kind !== 'instances' && !node.use?.fromType && node.use?.groups.length) ||
      innerElements(node).some(namesGroups),
  );
}

/** The type that a type constraint or TypeScript gives the element. `IsObject` leaves open how its value is made. */
export function declaredTypeOf(element: Element): ValueType | undefined {
  const explicit = mandatoryNodes(element).flatMap((node) =>
    node.kind === 'type' && node.type !== 'object' ? [node.type] : [],
  );
  return explicit.includes('integer') ? 'integer' : (explicit[0] ?? element.emittedType);
}

export function emittedTypeUnlessOverridden(emitted: unknown, nodes: readonly ElementNode[]): ValueType | undefined {
  const type = valueTypeOf(emitted);
  const contradicts = (node: ElementNode): boolean =>
    node.kind === 'type' && node.type !== type && !(node.type === 'integer' && type === 'number');
  return nodes.some(contradicts) ? undefined : type;
}

/** The types that all the element's constraints accept, or undefined if none says. */
export function acceptedTypesOf(element: Element): readonly CheckedType[] | undefined {
  const lists = mandatoryNodes(element).flatMap((node) => {
    const accepts = node.kind === 'check' ? node.use.definition.accepts : undefined;
    return accepts ? [accepts] : [];
  });
  const acceptedByAll = (type: CheckedType): boolean =>
    lists.every((list) => list.includes(type) || (type === 'integer' && list.includes('number')));
  return lists.length > 0 ? [...new Set(lists.flat())].filter(acceptedByAll) : undefined;
}

/** The declared type or, where that is erased, the first that the constraints accept. */
export function impliedTypeOf(element: Element): CheckedType | undefined {
  const declared = declaredTypeOf(element);
  if (declared || element.allowed) return declared;
  if (mandatoryNodes(element).some((node) => node.kind === 'type' && node.type === 'object')) return 'object';
  const holdsMembers = mandatoryNodes(element).some((node) => node.kind === 'container' && node.over === 'values');
  return holdsMembers ? 'array' : acceptedTypesOf(element)?.[0];
}

/**
 * The elements directly inside a node, short of cascades. Walks descend through this function and `cascadeOf`, so each
 * lists every kind of node, and does not compile until a new kind is added.
 */
export function innerElements(node: ElementNode): readonly Element[] {
  switch (node.kind) {
    case 'container':
      return [node.member];
    case 'logic':
      return node.branches;
    case 'check':
    case 'type':
    case 'cascade':
    case 'instances':
      return [];
  }
}

/** The cascade by which a node itself leads to other objects. */
export function cascadeOf(node: ElementNode): CascadeNode | undefined {
  switch (node.kind) {
    case 'cascade':
      return node;
    case 'instances':
      return node.cascade;
    case 'check':
    case 'type':
    case 'container':
    case 'logic':
      return undefined;
    default:
      return node satisfies never;
  }
}

/** The cascades of an element, those of its members and alternatives included. */
export function cascadesOf(element: Element): CascadeNode[] {
  return element.nodes.flatMap((node) => cascadeOf(node) ?? innerElements(node).flatMap(cascadesOf));
}

/** A `@Valid()` on a type such as `T` or Buffer, which asks nothing of a value unless its own class has rules. */
export function isTentative(node: ElementNode): boolean {
  return node.kind === 'cascade' && node.use?.params.ifConstrained === true && !node.overlay;
}

export function cascades(element: Element): boolean {
  return cascadesOf(element).length > 0;
}

/** The kinds of object that a cascade is declared to meet; undefined stands for "any" or "none". */
export function targetsOf(cascade: CascadeNode): (ObjectKind | undefined)[] {
  return cascade.discriminator ? [...cascade.discriminator.types.values()] : [cascade.structure ?? cascade.type];
}
