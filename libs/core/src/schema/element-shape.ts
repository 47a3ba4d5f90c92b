import type { JsonSchema } from '../constraints/definition.js';
import { noGroup } from '../groups/group.js';
import type {
  CascadeNode,
  ContainerNode,
  Element,
  ElementNode,
  LogicNode,
  Provenance,
  Use,
} from '../elements/element.js';
import { acceptedTypesOf } from '../elements/element-queries.js';
import { hasOwnCheck } from '../elements/uses.js';
import { useFor } from '../model/provenance.js';
import { acceptedKeywords, checkShape, type Held, keywordsOf } from './check-shape.js';
import { isEmptySchema, typeKeywords } from './keywords.js';
import { allOf, anyOf, anything, not, schemaOf, type Shape, unknowable } from './shape.js';
import { valueClassShape } from './value-class-shape.js';

/** Which of an element's nodes count, and how to refer to the objects beneath it. */
export interface ElementScope {
  readonly selects: (use: Use) => boolean;
  readonly provenance: Provenance;
  /** Undefined if the cascade does not apply, as when none of its groups is active. */
  readonly cascade: (node: CascadeNode) => JsonSchema | undefined;
}

/** A bigint in JSON is a safe integer, or a string of digits. */
export const bigIntKeywords: JsonSchema = {
  type: ['integer', 'string'],
  minimum: Number.MIN_SAFE_INTEGER,
  maximum: Number.MAX_SAFE_INTEGER,
  pattern: '^-?\\d{1,1000}$',
};

const collections = new Map<unknown, Held>([
  [Set, 'array'],
  [Map, 'map'],
]);

/** `known` is the type that something around the element has already established. */
export function elementShape(element: Element, scope: ElementScope, known?: Held): Shape {
  const clean = cleanShape(element, scope, known);
  const shape = element.valueClass ? valueClassShape(element.valueClass, clean) : clean;
  if (!element.cleaners?.length || scope.provenance !== 'input') return shape;
  const parser = element.cleaners.find(({ definition }) => definition.cleaning?.parses);
  return { ...shape, exact: false, asText: parser && { separator: parser.params.separator as string | undefined } };
}

/** The shape of the value once it is cleaned. */
function cleanShape(element: Element, scope: ElementScope, known: Held): Shape {
  const held = heldBy(element, scope) ?? known;
  // A constraint on how a date is written gives the format itself.
  const hasOwnFormat = element.nodes.some((node) => node.kind === 'check' && node.use.definition.noteDateText);
  const written = held === 'map' ? 'object' : held === 'date' && hasOwnFormat ? 'string' : held;
  const own: JsonSchema =
    held === known || !written ? {} : written === 'bigint' ? bigIntKeywords : typeKeywords([written]);
  const presence = { nullable: !element.required, optional: !element.required };
  // The nodes hold only the parts of a composed constraint, so its own keywords are added here.
  const composed = element.uses.filter((use) => use.definition.composedOf && !hasOwnCheck(use));
  return allOf([
    { ...anything, ...presence, schema: own, exact: written !== 'bigint' },
    ...element.nodes.map((node) => nodeShape(node, element, scope, held)),
    tupleShape(element, scope),
    ...composed.flatMap((use) => {
      const schema = scope.selects(use) && !use.when && keywordsOf(use, held);
      return schema ? [{ ...unknowable, schema }] : [];
    }),
  ]);
}

function heldBy({ nodes, declared, emitted, emittedType }: Element, scope: ElementScope): Held {
  const types = nodes.flatMap((node) =>
    node.kind === 'type' && !node.use.when && (scope.selects(node.use) || node.use.groups.includes(noGroup))
      ? [node.type]
      : [],
  );
  return (
    types.find((type) => type === 'integer') ??
    types[0] ??
    emittedType ??
    collections.get(emitted) ??
    typeOfLiterals(declared)
  );
}

function typeOfLiterals(declared: Element['declared']): Held {
  const values = declared?.type.kind === 'literals' ? declared.type.values : [];
  return (['string', 'number', 'boolean'] as const).find(
    (type) => values.length > 0 && values.every((value) => typeof value === type),
  );
}

function nodeShape(node: ElementNode, element: Element, scope: ElementScope, held: Held): Shape {
  if (node.kind === 'instances') return unknowable;
  const follows = node.kind === 'container' || node.kind === 'cascade';
  if (!follows && !scope.selects(node.use)) return anything;
  if (node.use?.when) return unknowable;
  switch (node.kind) {
    case 'type':
      return {
        schema: acceptedKeywords([node.type], held),
        nullable: !node.required,
        optional: !node.required,
        exact: node.type !== 'date',
      };
    case 'check': {
      const use = useFor(scope.provenance, node.use);
      return use ? checkShape(use, held) : anything;
    }
    case 'container':
      return node.covers ? anything : containerShape(node, element, scope, held);
    case 'logic':
      return logicShape(node, scope, held);
    case 'cascade':
      return { ...unknowable, schema: scope.cascade(node) ?? {} };
  }
}

function containerShape({ over, member }: ContainerNode, element: Element, scope: ElementScope, held: Held): Shape {
  const shape = elementShape(member, scope, over === 'keys' ? 'string' : undefined);
  const { exact } = shape;
  if (isEmptySchema(shape.schema) && shape.nullable) return { ...anything, exact };
  if (over === 'keys') {
    // In JSON every key is a string, which binding converts for a Map with keys of another type.
    const keys = 'type' in shape.schema ? {} : { propertyNames: shape.schema };
    return { ...unknowable, schema: { type: 'object', ...keys } };
  }
  const members = schemaOf(shape);
  const checksKeys = (node: ElementNode): boolean =>
    node.kind === 'container' && node.over === 'keys' && 'type' in nodeShape(node, element, scope, held).schema;
  const hasKeys = held === 'map' || held === 'object' || element.nodes.some(checksKeys);
  if (held === 'array') return { ...anything, exact, schema: { items: members } };
  if (hasKeys) return { ...anything, exact, schema: { type: 'object', additionalProperties: members } };
  return { ...anything, exact, schema: { type: ['array', 'object'], items: members, additionalProperties: members } };
}

function tupleShape({ declared, nodes }: Element, scope: ElementScope): Shape {
  if (declared?.type.kind !== 'tuple') return anything;
  const parts = nodes.flatMap((node) =>
    node.kind === 'container' && node.covers ? [schemaOf(elementShape(node.member, scope))] : [],
  );
  const items = declared.type.rest ? parts.pop() : undefined;
  return { ...unknowable, schema: { ...(parts.length > 0 && { prefixItems: parts }), ...(items && { items }) } };
}

function logicShape({ mode, branches }: LogicNode, outer: ElementScope, held: Held): Shape {
  const scope = { ...outer, selects: () => true };
  const shapes = branches.map((branch) => elementShape(branch, scope, held));
  if (mode === 'all') return allOf(shapes);
  if (mode === 'any') return anyOf(shapes);
  return allOf([supportedShape(branches[0] as Element, held), not(allOf(shapes))]);
}

/** The values whose type a negated constraint supports. `Not` refuses all others. */
function supportedShape(element: Element, held: Held): Shape {
  const inner = element.nodes.flatMap((node): Shape[] => {
    if (node.kind === 'logic') return [anyOf(node.branches.map((branch) => supportedShape(branch, held)))];
    const looksInside = node.kind === 'container' || node.kind === 'cascade';
    return looksInside ? [{ ...anything, schema: { type: ['array', 'object'] } }] : [];
  });
  return allOf([{ ...anything, schema: acceptedKeywords(acceptedTypesOf(element), held) }, ...inner]);
}
