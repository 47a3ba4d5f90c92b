import type { ConstraintData } from '../constraints/constraint.js';
import type { ValidatorToken } from '../constraints/constraint-validator.js';
import type { Declared, ObjectKind, Structure } from '../declarations/declared-type.js';
import type { TemplateMatcher } from '../declarations/template.js';
import type { DeclarationProblem, DeclarationWarning } from '../errors/constraint-declaration.error.js';
import type { Group, SimpleGroup } from '../groups/group.js';
import type { PathSegment } from '../messages/violation.js';
import type { ValueClass } from './value-classes.js';
import type { Class } from '../shared/class.js';
import type { CheckedType, ValueType } from '../shared/value-types.js';
import type { PrepareInput } from '../declarations/mapping.js';
import type { DefaultSequence } from '../declarations/declarations.js';

/**
 * What to do with keys that no rule names: `'keep'` them, `'reject'` them as violations, or `'strip'` them while input
 * is bound.
 */
export type UnknownProperties = 'keep' | 'reject' | 'strip';

/**
 * Whose value it is. `input` comes from outside, and must be exactly what is declared. The `application`'s own values,
 * such as a service's arguments or an entity, are never changed and may be wider than their type. A handler's `result`
 * goes to a client, and may be narrowed.
 */
export type Provenance = 'input' | 'application' | 'result';

/** One use of a constraint, with the groups, payload and condition that it takes from those around it. */
export interface Use extends ConstraintData {
  /** The prototype that declared it, which decides whether a redefined default sequence covers it. */
  readonly declaredBy: object;
  /** Nobody wrote it: the element's declared type asks for it. */
  readonly fromType?: true;
  /** Set on a declared type's presence check if a looser one, or none, holds for values that are not input. */
  readonly unlessInput?: readonly [Use?];
}

/** A constraint with a check of its own. Composition is already spelled out. */
export interface CheckNode {
  readonly kind: 'check';
  readonly use: Use;
}

/** `IsString` and its siblings. */
export interface TypeNode {
  readonly kind: 'type';
  readonly use: Use;
  readonly type: CheckedType;
  readonly required: boolean;
}

/** `Each` or `Keys`, or the implied `Each` of `@Valid` on a collection, whose `use` is undefined. */
export interface ContainerNode {
  readonly kind: 'container';
  readonly use: Use | undefined;
  readonly over: 'values' | 'keys';
  readonly member: Element;
  /** Set where it is for some members only: a position of a tuple, or the keys of an index signature. */
  readonly covers?: (key: PathSegment) => boolean;
}

/** `AnyOf`, `Not`, or a composition reported as one violation (`all`). */
export interface LogicNode {
  readonly kind: 'logic';
  readonly use: Use;
  readonly mode: 'any' | 'not' | 'all';
  readonly branches: readonly Element[];
}

export interface Discriminator {
  readonly property: string;
  readonly types: ReadonlyMap<string, ObjectKind>;
}

/** `@Valid`, `@Rules` or both: the value is one object. `Catalog.modelAt` gives its rules. */
export interface CascadeNode {
  readonly kind: 'cascade';
  /** The `@Valid` behind it, whose groups, if it names any, and condition limit the cascade. */
  readonly use: Use | undefined;
  /** Undefined means "by the value's own class". */
  readonly type: Class | undefined;
  /** Set where a declared type describes the object better than a class can. */
  readonly structure?: Structure;
  /** False for `@Rules` without `@Valid`: the class's own constraints stay out. */
  readonly classRules: boolean;
  /** Path rules for the object's properties. */
  readonly overlay: Overlay | undefined;
  readonly partial: boolean | 'deep';
  /** Undefined means as for the owner, or as the validator's option says. */
  readonly unknownProperties: UnknownProperties | undefined;
  readonly discriminator: Discriminator | undefined;
  readonly conversions: ReadonlyMap<SimpleGroup, Group>;
}

/** `RulesFor`: rules for the instances of a class anywhere in the value. */
export interface InstancesNode {
  readonly kind: 'instances';
  readonly type: Class;
  readonly cascade: CascadeNode;
  /** The path rules of the same element, which take precedence. */
  readonly covered: Overlay | undefined;
}

export type ElementNode = CheckNode | TypeNode | ContainerNode | LogicNode | CascadeNode | InstancesNode;

/** The paths of `@Rules` as a tree. */
export interface Overlay {
  readonly uses: Use[];
  readonly properties: Map<string, Overlay>;
  members?: Overlay;
}

/** A place that holds one value: a property, parameter, return value, container member, or an object as a whole. */
export interface Element {
  /** For errors, such as `Users.rename(name)`. */
  readonly location: () => string;
  /** Set where the build supplied the type, and no decorator overrules it. */
  readonly declared?: Declared;
  /** The declared type that `@Allow()` keeps from being checked. It still says what may go out of a result. */
  readonly waived?: Declared;
  /** The `design:type` as TypeScript emitted it, or what the declared type puts in its place. */
  readonly emitted: unknown;
  /** The emitted type where it is to be checked: undefined when erased, waived by `@Allow` or overridden. */
  readonly emittedType: ValueType | undefined;
  /** Set where its class, emitted or named by `@Valid`, is one of the option `valueTypes`. */
  readonly valueClass?: ValueClass;
  /** In declaration order. */
  readonly nodes: readonly ElementNode[];
  /** The constraints as they were written. */
  readonly uses: readonly Use[];
  readonly sensitive: boolean;
  /** Marked with `@Allow()`. */
  readonly allowed: boolean;
  /** Null is a `NotNull` violation wherever the cascade runs: a cascaded member of a container, a root, or an HTTP body. */
  readonly required: boolean;
  /** `Trim` and its siblings, in the order in which binding runs them. */
  readonly cleaners?: readonly Use[];
  /** The key that `From` names. */
  readonly inputKey?: string;
  /** Binding may leave an `Unconvertible` here. */
  readonly mayBeUnconvertible?: boolean;
  readonly problems: readonly DeclarationProblem[];
}

export interface PropertyModel {
  readonly key: string;
  readonly element: Element;
  /** Set where the class computes the property. */
  readonly getter: (() => unknown) | undefined;
  /** It is known through `PartialOf` alone, so binding applies no default. */
  readonly partial: boolean;
  /** Undefined passes: `PartialOf` made it optional, and no other rule demands it again. */
  readonly optional: boolean;
  /** The classes that a mapped type adds, as `FindOptionsWhere` adds operators. The constraints are not about those. */
  readonly exemptClasses?: readonly Class[];
}

/** An index signature for some keys only, such as `[key: number]: string`. */
export interface KeyPattern {
  readonly key: TemplateMatcher;
  readonly element: Element;
}

/** A `@DefaultGroupSequence`, and the prototypes whose constraints it orders. */
export interface RedefinedDefault {
  readonly steps: DefaultSequence;
  readonly covers: ReadonlySet<object>;
}

/** All the rules for the objects of one class: decorators, ancestors, mappings and rule sources. */
export interface ClassModel {
  /** Undefined for path rules on an erased type, and for an interface or object type. */
  readonly type: Class | undefined;
  /** Set where the model is that of a declared `Structure`. */
  readonly structureName?: string;
  /** The model is that of `Structure.aliasOf`. It has no properties, and `self` describes the value, of whatever kind. */
  readonly isAlias?: true;
  /** Every known property, in declaration order. */
  readonly properties: ReadonlyMap<string, PropertyModel>;
  /** Where it is set, a key that is not a property is known only if it matches one of these. */
  readonly keyPatterns?: readonly KeyPattern[];
  /** The class-level constraints. */
  readonly self: Element;
  readonly defaultSequence: RedefinedDefault | undefined;
  /** What rule sources do to a client's object before it is bound. */
  readonly prepare?: PrepareInput;
  /** Mistakes of the class itself; its elements have their own. */
  readonly problems: readonly DeclarationProblem[];
  readonly warnings: readonly DeclarationWarning[];
}

export interface ParameterModel {
  readonly index: number;
  /** Its value is the array of all the remaining arguments. */
  readonly rest: boolean;
  readonly provenance: Provenance;
  readonly element: Element;
}

export interface ParameterSignature {
  /** The name in paths. */
  readonly name: string;
  /** The name in the source. */
  readonly realName: string | undefined;
  /** The body never sees undefined there, so undefined is not checked. */
  readonly hasDefault: boolean;
}

export interface MethodModel {
  readonly type: Class;
  readonly name: string;
  /** The parameters that have constraints or take a client's input, by position. */
  readonly parameters: readonly ParameterModel[];
  readonly crossParameter: Element;
  readonly returns: Element;
  /** `result` where the method is called as a handler. */
  readonly resultProvenance: Provenance;
  /** The class's redefined default, where it bears on the method. */
  readonly defaultSequence: RedefinedDefault | undefined;
  /** Parses the method's source on first use. */
  readonly signature: () => readonly ParameterSignature[];
  readonly problems: readonly DeclarationProblem[];
}

/** A handler parameter that holds a client's input. Its declared type is checked even if it has no constraints. */
export interface InputParameter {
  readonly index: number;
  /** `text` also checks the type that the constraints of an erased element imply. `unbound` checks no extra types. */
  readonly source: 'text' | 'typed' | 'unbound';
  /** Stands in for `source` in the objects and collections that the parameter's own pipes leave, which are bound too. */
  readonly afterPipes?: 'text' | 'typed';
  /** Cascades without `@Valid` if its class has constraints. */
  readonly cascade: boolean;
  /** That cascade skips the properties which are undefined. */
  readonly partial?: boolean;
  /** If it cascades into one object, an absent value is a `NotNull` violation. */
  readonly required: boolean;
}

/** The validator that a constraint needs: its `validatedBy`, or else one of the classes marked `@ValidatorFor` it. */
export interface ValidatorReference {
  readonly constraintName: string;
  readonly token: ValidatorToken | undefined;
  readonly candidates: () => readonly Class[];
}
