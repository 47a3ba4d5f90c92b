import type { DeclarationProblem, DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Declared, DeclaredProperty } from '../declarations/declared-type.js';
import type { PrepareInput } from '../declarations/mapping.js';
import { type Class, memberDescriptor, nameOf } from '../shared/class.js';
import { unique } from '../shared/collections.js';
import { redefinedDefaultOf } from './default-sequence.js';
import type { CascadeNode, ClassModel, Element, Overlay, PropertyModel, Use } from '../elements/element.js';
import { refusesUndefined } from '../elements/element-queries.js';
import { writtenCleaningOf } from '../elements/resolve-cleaning.js';
import { crossFields, gather, type Gathered } from './gather.js';
import { levelsOf, recordedMetadata } from '../declarations/lineage.js';
import { resolveElement } from '../elements/resolve-element.js';
import type { Sources } from './sources.js';

type Presence = Pick<PropertyModel, 'partial' | 'optional'>;

/** Merges what decorators, mappings and rule sources say of a class and of all that it inherits. */
export function buildClassModel(
  type: Class,
  sources: Sources,
  declared: ReadonlyMap<string, DeclaredProperty> | undefined = sources.options.projectTypes?.propertiesOf(type),
): ClassModel {
  const gathered = gather(type, sources, declared);
  const { properties, onClass, preparations, problems, warnings } = gathered;
  const redefined = redefinedDefaultOf(type, sources);
  const models = unique([...(declared?.keys() ?? []), ...properties.keys()]).map((key) => {
    const {
      uses = [],
      strictUses = [],
      partial = declared?.get(key)?.partial ? 'all' : 'none',
    } = properties.get(key) ?? {};
    const presence = { partial: partial === 'all', optional: partial !== 'none' && !demandValue(strictUses) };
    return property(type, key, uses, presence, declared?.get(key));
  });
  return {
    type,
    prepare: preparations.length > 0 ? inTurn(preparations) : undefined,
    properties: new Map(models.map((model) => [model.key, model])),
    self: resolveElement({ location: () => nameOf(type), holds: 'whole', uses: onClass }),
    defaultSequence: redefined.sequence,
    problems: [...problems, ...redefined.problems],
    warnings: [
      ...warnings,
      ...(declared && sources.options.projectTypes?.describes(type) ? unknownFields(type, gathered, declared) : []),
    ],
  };
}

function inTurn(preparations: readonly PrepareInput[]): PrepareInput {
  const prepare: PrepareInput = (input, format) =>
    preparations.reduce((prepared, next) => next(prepared, format), input);
  return Object.assign(prepare, { drops: (key: string) => preparations.some(({ drops }) => drops?.(key)) });
}

/** The model at one cascade: `base` with path rules laid over it, and the discriminator as a known property. */
export function adaptClassModel(base: ClassModel, { classRules, overlay, discriminator }: CascadeNode): ClassModel {
  const { type } = base;
  const keys = [...base.properties.keys(), ...(overlay?.properties.keys() ?? [])];
  const properties = new Map<string, PropertyModel>();
  for (const key of new Set(discriminator ? [discriminator.property, ...keys] : keys)) {
    const own = base.properties.get(key);
    const rules = overlay?.properties.get(key);
    // `@Allow()` is kept even where the class's rules are left out. What the class says of a value's secrecy and type
    // still holds.
    const isKept = ({ definition: { role } }: Use): boolean => classRules || role === 'allow';
    const uses = own?.element.uses.filter(isKept) ?? [];
    const optional = (own?.optional ?? false) && !demandValue(rules?.uses ?? []);
    const presence = { partial: optional && (own?.partial ?? false), optional };
    const declared = classRules ? own?.element.declared : undefined;
    const adapted = own && classRules && !rules ? own : property(type, key, uses, presence, declared, rules);
    const sensitive = adapted.element.sensitive || (own?.element.sensitive ?? false);
    properties.set(key, adapted === own ? own : { ...adapted, element: { ...adapted.element, sensitive } });
  }
  if (classRules) return { ...base, properties };
  return { ...emptyClassModel, type, properties, self: { ...base.self, nodes: [], uses: [] } };
}

export const emptyClassModel: ClassModel = {
  type: undefined,
  properties: new Map(),
  self: resolveElement({ location: () => 'Object', holds: 'whole', uses: [] }),
  defaultSequence: undefined,
  problems: [],
  warnings: [],
};

/**
 * Warns of unknown fields in cross-field rules. A misspelt field counts as absent, so the rule would pass or fail every
 * object.
 */
function unknownFields(
  type: Class,
  { onClass, properties }: Gathered,
  declared: ReadonlyMap<string, unknown>,
): DeclarationWarning[] {
  const isKnown = (key: string): boolean =>
    declared.has(key) || Boolean(properties.get(key)?.uses.length) || memberDescriptor(type, key) !== undefined;
  return onClass.flatMap((use) =>
    crossFields(use)
      .filter((key) => !isKnown(key))
      .map((key) => ({
        code: 'unknown-field',
        since: '0.3',
        location: nameOf(type),
        problem: `@${use.definition.name} names "${key}", which is not a property of the class`,
        remedy: `Use one of ${[...declared.keys()].join(', ')}, or put @Allow() on the property if it is private`,
      })),
  );
}

function demandValue(uses: readonly Use[]): boolean {
  return refusesUndefined(resolveElement({ location: () => '', holds: 'value', uses }));
}

function property(
  type: Class | undefined,
  key: string,
  uses: readonly Use[],
  presence: Presence,
  declared: Declared | undefined,
  overlay?: Overlay,
): PropertyModel {
  const location = (): string => `${type ? nameOf(type) : 'Rules'}.${key}`;
  const emitted = recordedMetadata(type ? levelsOf(type) : [], 'design:type', key);
  const descriptor = type && memberDescriptor(type, key);
  const element = resolveElement({ location, holds: 'value', uses, emitted, declared, overlay });
  const unread = element.nodes.length > 0 ? unreadable(descriptor) : undefined;
  const mistake = unread ?? unwritable(element, descriptor);
  return {
    key,
    element: mistake ? { ...element, problems: [...element.problems, { location: location(), ...mistake }] } : element,
    // With a setter the value is stored state, which a plain object holds under its own key.
    getter: descriptor?.set ? undefined : descriptor?.get,
    ...presence,
  };
}

function unwritable(element: Element, descriptor: PropertyDescriptor | undefined): ReturnType<typeof unreadable> {
  const [name] = descriptor?.get && !descriptor.set ? writtenCleaningOf(element) : [];
  return name
    ? { code: 'never-runs', problem: `@${name} is on a getter, which takes no input`, remedy: 'Add a setter' }
    : undefined;
}

/** Why a member's constraints would never see a value, if that is so. */
function unreadable(descriptor: PropertyDescriptor | undefined): Omit<DeclarationProblem, 'location'> | undefined {
  // The descriptor is checked and not the emitted type, since a class from `import type` is also emitted as Function.
  if (typeof descriptor?.value === 'function') {
    return {
      code: 'never-runs',
      problem: 'property constraints are on a function, whose calls they would never check',
      remedy: 'Make it a method, and constrain its parameters and return value',
    };
  }
  if (!descriptor?.set || descriptor.get) return undefined;
  return {
    code: 'never-runs',
    problem: 'constraints are on a setter whose value cannot be read back',
    remedy: 'Add a getter',
  };
}
