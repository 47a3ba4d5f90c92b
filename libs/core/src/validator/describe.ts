import type { Params } from '../constraints/constraint.js';
import { Default, type Group, type SimpleGroup } from '../groups/group.js';
import type { Message } from '../messages/violation.js';
import type { Catalog } from '../model/catalog.js';
import type { Element, MethodModel, Use } from '../elements/element.js';
import { cascadesOf, declaredTypeOf } from '../elements/element-queries.js';
import { innerConstraints, isAboutMembers, memberUses, partUses } from '../elements/uses.js';
import type { Class } from '../shared/class.js';
import type { ValueType } from '../shared/value-types.js';

/** One constraint as it was written. */
export interface ConstraintDescriptor {
  /** The name of its factory. */
  readonly code: string;
  /** Its attributes. */
  readonly params: Params;
  /** The groups that it belongs to. */
  readonly groups: readonly SimpleGroup[];
  /** Its `payload` option. */
  readonly payload: unknown;
  /** The message that was given for it, if any. */
  readonly message: Message | undefined;
  /** It has a `when`. */
  readonly conditional: boolean;
  /** What a composition, `Each`, `Keys`, `AnyOf` or `Not` holds. */
  readonly constraints: readonly ConstraintDescriptor[];
}

/** A property, parameter or return value. */
export interface ElementDescriptor {
  /** The kind of value that it is declared to hold, where that is known. */
  readonly type: ValueType | undefined;
  /** The constraints on it. */
  readonly constraints: readonly ConstraintDescriptor[];
  /** It cascades, itself or through its members. */
  readonly cascaded: boolean;
  /** The class that it cascades into, where one is declared. */
  readonly cascadesInto: Class | undefined;
  /** Its value is kept out of messages, faults and logs. */
  readonly sensitive: boolean;
}

/** A parameter of a method. */
export interface ParameterDescriptor extends ElementDescriptor {
  /** Its position, from 0. */
  readonly index: number;
  /** Its name in paths. */
  readonly name: string;
}

/** The constraints of a method. */
export interface MethodDescriptor {
  /** The parameters that have constraints. */
  readonly parameters: readonly ParameterDescriptor[];
  /** The constraints on the arguments together. */
  readonly crossParameter: readonly ConstraintDescriptor[];
  /** The return value. */
  readonly returns: ElementDescriptor;
}

/** All the constraints of a class, as `Validator.describe` gives them. */
export interface ClassDescriptor {
  /** The class that is described. */
  readonly type: Class;
  /** The properties that have rules, by name. */
  readonly properties: Readonly<Record<string, ElementDescriptor>>;
  /** The class-level constraints. */
  readonly constraints: readonly ConstraintDescriptor[];
  /** The methods that have constraints, by name. */
  readonly methods: Readonly<Record<string, MethodDescriptor>>;
  /** The steps that redefine `Default`, or `'dynamic'` where a function picks them. */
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

/**
 * The roles that are not listed among an element's constraints, since its descriptor has other fields for them or none.
 */
const markers: readonly unknown[] = ['valid', 'allow', 'sensitive', 'convertGroup'];

function describeUses(uses: readonly Use[]): readonly ConstraintDescriptor[] {
  return freeze(uses.filter(({ definition }) => !markers.includes(definition.role)).map(describeUse));
}

function describeUse(use: Use): ConstraintDescriptor {
  const { definition, params, groups, payload, message, when } = use;
  const { name, role, shownParams } = definition;
  const inner = (isAboutMembers(use) ? memberUses : partUses)(use, innerConstraints(use), () => undefined);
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
