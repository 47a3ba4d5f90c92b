import type { Constraints, Params } from '../constraints/constraint.js';
import { Default, type Group, type SimpleGroup } from '../groups/group.js';
import type { Message } from '../messages/violation.js';
import type { Catalog } from '../model/catalog.js';
import type { Element, MethodModel, Use } from '../elements/element.js';
import { cascadesOf, declaredTypeOf } from '../elements/element-queries.js';
import { composingConstraints, memberUses, partUses } from '../elements/uses.js';
import type { Class } from '../shared/class.js';
import type { ValueType } from '../shared/value-types.js';

/** One constraint as it was written. */
export interface ConstraintDescriptor {
  readonly code: string;
  readonly params: Params;
  readonly groups: readonly SimpleGroup[];
  readonly payload: unknown;
  readonly message: Message | undefined;
  /** It has a `when`. */
  readonly conditional: boolean;
  /** What a composition, `Each`, `Keys`, `AnyOf` or `Not` holds. */
  readonly constraints: readonly ConstraintDescriptor[];
}

/** A property, parameter or return value. */
export interface ElementDescriptor {
  readonly type: ValueType | undefined;
  readonly constraints: readonly ConstraintDescriptor[];
  /** It cascades, itself or through its members. */
  readonly cascaded: boolean;
  readonly cascadesInto: Class | undefined;
  readonly sensitive: boolean;
}

export interface ParameterDescriptor extends ElementDescriptor {
  readonly index: number;
  readonly name: string;
}

export interface MethodDescriptor {
  /** The parameters that have constraints. */
  readonly parameters: readonly ParameterDescriptor[];
  readonly crossParameter: readonly ConstraintDescriptor[];
  readonly returns: ElementDescriptor;
}

export interface ClassDescriptor {
  readonly type: Class;
  readonly properties: Readonly<Record<string, ElementDescriptor>>;
  /** The class-level constraints. */
  readonly constraints: readonly ConstraintDescriptor[];
  readonly methods: Readonly<Record<string, MethodDescriptor>>;
  readonly defaultGroupSequence: readonly Group[] | 'dynamic' | undefined;
}

const { freeze } = Object;

export function describeClass(catalog: Catalog, type: Class): ClassDescriptor {
  const { properties, self, defaultSequence } = catalog.classModel(type);
  const steps = defaultSequence?.steps;
  const methods = catalog
    .constrainedMethods(type)
    .map((name) => [name, describeMethod(catalog.methodModel(type, name))]);
  return freeze({
    type,
    properties: freeze(
      Object.fromEntries([...properties].map(([key, { element }]) => [key, describeElement(element)])),
    ),
    constraints: describeUses(self.uses),
    methods: freeze(Object.fromEntries(methods) as Record<string, MethodDescriptor>),
    defaultGroupSequence: typeof steps === 'function' ? 'dynamic' : steps && freeze([...steps]),
  });
}

function describeMethod({ parameters, crossParameter, returns, signature }: MethodModel): MethodDescriptor {
  const describeParameter = ({ index, element }: MethodModel['parameters'][number]): ParameterDescriptor =>
    freeze({ index, name: signature()[index]?.name ?? `arg${index}`, ...describeElement(element) });
  return freeze({
    parameters: freeze(parameters.map(describeParameter)),
    crossParameter: describeUses(crossParameter.uses),
    returns: describeElement(returns),
  });
}

function describeElement(element: Element): ElementDescriptor {
  const cascade = cascadesOf(element).find(({ classRules }) => classRules);
  return freeze({
    type: declaredTypeOf(element),
    constraints: describeUses(element.uses),
    cascaded: cascade !== undefined,
    cascadesInto: cascade?.type,
    sensitive: element.sensitive,
  });
}

/** These show as the element's own members instead. */
const markers: readonly unknown[] = ['valid', 'allow', 'sensitive', 'convertGroup'];

function describeUses(uses: readonly Use[]): readonly ConstraintDescriptor[] {
  return freeze(uses.filter(({ definition }) => !markers.includes(definition.role)).map(describeUse));
}

function describeUse(use: Use): ConstraintDescriptor {
  const { definition, params, groups, payload, message, when } = use;
  const { name, role, shownParams } = definition;
  const listed = role ? ((params.constraints ?? []) as Constraints[]).flat() : composingConstraints(use);
  const inner = (role === 'each' || role === 'keys' ? memberUses : partUses)(use, listed, () => undefined);
  return freeze({
    code: name,
    params: freeze(role === 'type' || !shownParams ? params : shownParams(params)),
    groups: groups.length > 0 ? groups : freeze([Default]),
    payload,
    message: message ?? definition.message,
    conditional: when !== undefined,
    constraints: describeUses(inner),
  });
}
