import type { Structure } from '../declarations/declared-type.js';
import { membersUse } from '../elements/declared-uses.js';
import type { ClassModel, Element, PropertyModel } from '../elements/element.js';
import { resolveElement } from '../elements/resolve-element.js';
import type { Class } from '../shared/class.js';
import { unique } from '../shared/collections.js';
import { emptyClassModel } from './class-model.js';
import { defaultSteps } from './default-sequence.js';
import { namedFields } from './gather.js';
import { isSameUse } from '../elements/uses.js';

/** The model of an interface or object type. What it took from classes brings their constraints, as with `PickOf`. */
export function buildStructureModel(this: Structure, modelOf: (type: Class) => ClassModel): ClassModel {
  const { name, properties, rest } = this;
  const origins = unique([...properties.values()].flatMap(({ from }) => from)).map(modelOf);
  const models = [...properties].map(([key, declared]): PropertyModel => {
    const taken = declared.from.flatMap((type) => modelOf(type).properties.get(key) ?? []);
    const uses = taken
      .flatMap(({ element }) => element.uses)
      .filter((use, index, all) => all.findIndex((other) => isSameUse(other, use)) === index);
    const element = resolveElement({ location: () => `${name}.${key}`, holds: 'value', uses, declared });
    const optional = declared.partial || (declared.optional && taken.some((property) => property.optional));
    return { key, element, getter: undefined, partial: false, optional };
  });

  const onWhole = origins
    .flatMap(({ self }) => self.uses)
    .filter((use) => namedFields(use).every((key) => properties.has(key)));
  const self = resolveElement({ location: () => name, holds: 'whole', uses: onWhole });
  const others = rest && membersUse(rest, { covers: (key) => !properties.has(String(key)) });
  const otherKeys = others ? resolveElement({ location: () => name, holds: 'value', uses: [others] }).nodes : [];
  return {
    ...emptyClassModel,
    structureName: name,
    properties: new Map(models.map((model) => [model.key, model])),
    self: { ...self, nodes: [...otherKeys, ...self.nodes] },
    defaultSequence: origins.map(sequenceOf).find(Boolean),
    problems: origins.flatMap(({ problems }) => problems),
    warnings: origins.flatMap((origin) => [...origin.warnings, ...lostGetters(this, origin)]),
  };
}

/** A structure is plain data, so nothing computes what a getter of its class would. */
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

/** A structure is not the class, so a step that names the class is spelt as `Default`. */
function sequenceOf({ type, defaultSequence }: ClassModel): ClassModel['defaultSequence'] {
  if (!type || !defaultSequence) return undefined;
  const { steps, covers } = defaultSequence;
  return {
    covers,
    steps: typeof steps === 'function' ? (object) => defaultSteps(type, steps(object)) : defaultSteps(type, steps),
  };
}
