import type { Declared, DeclaredType, Structure } from '../declarations/declared-type.js';
import { matcherOf } from '../declarations/template.js';
import { membersUse } from '../elements/declared-uses.js';
import type { ClassModel, ContainerNode, Element, KeyPattern, PropertyModel, Use } from '../elements/element.js';
import { cascadesOf } from '../elements/element-queries.js';
import { resolveElement } from '../elements/resolve-element.js';
import type { PathSegment } from '../messages/violation.js';
import type { Class } from '../shared/class.js';
import { unique } from '../shared/collections.js';
import { emptyClassModel } from './class-model.js';
import { defaultSteps } from './default-sequence.js';
import { namedFields } from './gather.js';
import { isSameUse } from '../elements/uses.js';

/** The model of an interface or object type. What it took from classes brings their constraints, as with `PickOf`. */
export function buildStructureModel(this: Structure, modelOf: (type: Class) => ClassModel): ClassModel {
  const { name, properties, aliasOf } = this;
  if (aliasOf) {
    const self = resolveElement({ location: () => name, holds: 'value', uses: [], declared: aliasOf });
    return { ...emptyClassModel, structureName: name, isAlias: true, self };
  }
  const origins = unique([...properties.values()].flatMap(({ from }) => from)).map(modelOf);
  const models = [...properties].map(([key, declared]): PropertyModel => {
    const taken = declared.from.flatMap((type) => modelOf(type).properties.get(key) ?? []);
    const uses = taken
      .flatMap(({ element }) => usesUnder(declared.type, element))
      .filter((use, index, all) => all.findIndex((other) => isSameUse(other, use)) === index);
    const element = resolveElement({ location: () => `${name}.${key}`, holds: 'value', uses, declared });
    const optional = declared.partial || (declared.optional && taken.some((property) => property.optional));
    return {
      key,
      element,
      getter: undefined,
      partial: false,
      optional,
      exemptClasses: addedClasses(declared.type, taken),
    };
  });

  const onWhole = origins
    .flatMap(({ self }) => self.uses)
    .filter((use) => namedFields(use).every((key) => properties.has(key)));
  const self = resolveElement({ location: () => name, holds: 'whole', uses: onWhole });
  const { nodes: otherKeys, keyPatterns } = indexSignaturesOf(this);
  return {
    ...emptyClassModel,
    structureName: name,
    properties: new Map(models.map((model) => [model.key, model])),
    keyPatterns,
    self: { ...self, nodes: [...otherKeys, ...self.nodes] },
    defaultSequence: origins.map(sequenceOf).find(Boolean),
    problems: origins.flatMap(({ problems }) => problems),
    warnings: origins.flatMap((origin) => [...origin.warnings, ...lostGetters(this, origin)]),
  };
}

/** The first node is for the keys that neither a property nor a pattern describes. */
function indexSignaturesOf({ name, properties, rest, patterns }: Structure): {
  nodes: ContainerNode[];
  keyPatterns?: KeyPattern[];
} {
  if (!rest) return { nodes: [] };
  const nodeFor = (member: Declared, matches: (key: PathSegment) => boolean): ContainerNode => {
    const uses = [membersUse(member, { covers: (key) => !properties.has(String(key)) && matches(key) })];
    return resolveElement({ location: () => name, holds: 'value', uses }).nodes[0] as ContainerNode;
  };
  const described = (patterns ?? []).map(({ key: template, member }) => {
    const key = matcherOf(template);
    return { key, node: nodeFor(member, key.matches) };
  });
  const others = nodeFor(rest, (other) => !described.some(({ key }) => key.matches(other)));
  return {
    nodes: [others, ...described.map(({ node }) => node)],
    keyPatterns: patterns && described.map(({ key, node }) => ({ key, element: node.member })),
  };
}

const membersOf = (type: DeclaredType): readonly DeclaredType[] => (type.kind === 'union' ? type.members : [type]);

/**
 * The constraints that a class's property brings to a mapped type. `@Valid(() => Box)` on `boxes: Box[]` only repeats
 * the type, so it must not hold `DeepPartial<Box>[]` to the whole class.
 */
function usesUnder(mapped: DeclaredType, source: Element): readonly Use[] {
  const own = source.declared?.type;
  const held = own && 'member' in own ? own.member.type : own;
  const isRepeated = held?.kind === 'class' && cascadesOf(source).every(({ type }) => type === held.class);
  if (mapped.kind !== 'union' || !isRepeated) return source.uses;
  return source.uses.map((use) =>
    use.definition.role === 'valid' ? { ...use, params: { ...use.params, type: undefined } } : use,
  );
}

function addedClasses(mapped: DeclaredType, sources: readonly PropertyModel[]): Class[] {
  // `QueryDeepPartialEntity` adds a function for raw SQL to each column.
  if (mapped.kind === 'any' && mapped.excused) return [Function];
  const isAdded = (member: DeclaredType): boolean =>
    sources.every(
      ({ element: { declared } }) =>
        declared && declared.type.kind !== 'any' && !membersOf(declared.type).includes(member),
    );
  const members = sources.length > 0 && mapped.kind === 'union' ? mapped.members : [];
  return members.flatMap((member) => (member.kind === 'opaque' && isAdded(member) ? [member.class] : []));
}

/** Warns of constrained getters that a mapped type loses. It is plain data, so nothing computes their values. */
function lostGetters({ properties }: Structure, origin: ClassModel): ClassModel['warnings'] {
  return [...origin.properties.values()]
    .filter(({ key, getter, element }) => getter && element.nodes.length > 0 && !properties.has(key))
    .map(({ element }) => ({
      code: 'mapped-type',
      location: element.location(),
      problem: 'a Partial, Pick, Omit or intersection of its class has no getters, so its constraints do not run there',
      remedy: 'Declare a class that extends PartialOf, PickOf, OmitOf or Mixin',
    }));
}

/** What an index signature asks of the keys that the model does not name. */
export function otherKeysOf({ self }: ClassModel): Element | undefined {
  return self.nodes.find((node) => node.kind === 'container')?.member;
}

/** Whether an index signature makes the key known. */
export function takesKey(model: ClassModel, key: string): boolean {
  return model.keyPatterns?.some((pattern) => pattern.key.matches(key)) ?? otherKeysOf(model) !== undefined;
}

/**
 * The class's default sequence for a structure. A step that names the class becomes `Default`, since a structure is not
 * that class.
 */
function sequenceOf({ type, defaultSequence }: ClassModel): ClassModel['defaultSequence'] {
  if (!type || !defaultSequence) return undefined;
  const { steps, covers } = defaultSequence;
  return {
    covers,
    steps: typeof steps === 'function' ? (object) => defaultSteps(type, steps(object)) : defaultSteps(type, steps),
  };
}
