import type { Code } from '../codegen/code.js';
import type { Element, InstancesNode } from '../elements/element.js';
import type { Message } from '../messages/violation.js';
import type { Step } from '../plan/plan.js';
import type { ElementContext } from '../planner/check-steps.js';
import type { CheckedType, ValueType } from '../shared/value-types.js';
import type { Constraint, Params as UnknownParams } from './constraint.js';
import type { ConstraintContext, ConstraintValidator, ValidatorToken } from './constraint-validator.js';

/** JSON Schema 2020-12 keywords. */
export type JsonSchema = Record<string, unknown>;

/** What `defineConstraint` takes. Give one or more of `isValid`, `validatedBy` and `composedOf`, or use `@ValidatorFor`. */
export interface ConstraintDefinition<Params = UnknownParams, Value = unknown> {
  /** The `code` of its violations, and its key in message bundles. */
  readonly name: string;
  /** A template or a function, for uses and bundles that give none. Default "is invalid". */
  readonly message?: Message;
  /**
   * The HTTP status of its violations, from 400 to 499, for uses that give none. By default the module's.
   * @example `defineConstraint({ name: 'UniqueEmail', status: 409, validatedBy: UniqueEmailValidator })`
   */
  readonly status?: number;
  /** Attribute values for uses that give none. `message`, `groups`, `payload` and `when` are reserved names. */
  readonly defaults?: Partial<Params>;
  /** The attribute that the factory takes as its first argument, before the options. None by default. */
  readonly leading?: keyof Params & string;
  /** The attributes that faults may show; none by default. */
  readonly publicParams?: readonly (keyof Params & string)[];
  /** Whether the value passes, for a rule that needs nothing injected. */
  isValid?(value: Value, context: ConstraintContext<Params>): boolean | Promise<boolean>;
  /** The validator: a class, an abstract class or any injection token. */
  readonly validatedBy?: ValidatorToken;
  /**
   * Constraints that must pass too, or a function that makes them from the attributes. They take the outer groups,
   * payload, status and `when`, and keep their own messages.
   */
  readonly composedOf?: readonly Constraint[] | ((params: Params) => readonly Constraint[]);
  /** Reports the constraint itself, once, instead of the composing constraints that failed. Default false. */
  readonly reportAsSingleViolation?: boolean;
  /** Makes it a cross-parameter constraint, whose value is the argument array. By default it checks one value. */
  readonly target?: 'parameters';
  /** Calls the validator for null and undefined too. Default false, which lets them pass. */
  readonly validatesNull?: boolean;
  /**
   * The types of value that it checks; all by default. Any other value fails without a call. Where an element's type is
   * erased, text input converts to the first.
   */
  readonly accepts?: readonly ValueType[];
  /** Keywords for `toJsonSchema` and OpenAPI. `type` is the element's, where it is known. */
  readonly jsonSchema?: JsonSchema | ((params: Params, type: ValueType | undefined) => JsonSchema | undefined);
  /** Says what is wrong with the attributes of a use, such as `'min is above max'`. It becomes a declaration error. */
  readonly checkParams?: (params: Params) => string | undefined;
}

/** Helps a built-in write its test as a source expression. */
export interface InlineScope {
  /** The name of the variable that holds the value. It is not null or undefined, unless `validatesNull` is set. */
  readonly value: Code;
  /** The type that the value is already known to have. */
  readonly type: CheckedType | undefined;
  /** A call of the built-in's own `test`, for the types that are not worth inlining. */
  readonly fallback: Code;
  /** An expression for any piece of data. The only way for an attribute to reach generated code. */
  constant(data: unknown): Code;
  /** An expression that tests the value, which must be a string, against a RegExp without the `g` and `y` flags. */
  matches(regexp: RegExp): Code;
}

/**
 * A built-in. It has `test`, or `isValid` where it needs the context. Either takes a value of any type and never throws,
 * so `accepts` only guides binding and schemas. Its messages are in the locale tables.
 */
export interface BuiltInDefinition<Params = UnknownParams> extends Omit<
  ConstraintDefinition<Params, unknown>,
  'accepts' | 'jsonSchema'
> {
  readonly accepts?: readonly CheckedType[];
  readonly jsonSchema?: JsonSchema | ((params: Params, type: CheckedType | undefined) => JsonSchema | undefined);
  /** Makes the pure test for one use. It is called only if `checkParams` found nothing. */
  readonly test?: (params: Params) => (value: unknown) => boolean;
  /** The same test as a source expression; without it, generated code calls `test`. */
  readonly inline?: (params: Params, scope: InlineScope) => Code;
  /** Stands in for `test` on the decimal string that a value type unwraps to. */
  readonly testDecimalText?: (params: Params) => (text: string) => boolean;
  /**
   * For a constraint that checks how a date is written. Binding calls it with each Date that it makes, and its text.
   */
  readonly noteDateText?: (date: Date, text: string) => void;
  /** Only null and undefined can fail it, so no other value is tested. */
  readonly onlyNullFails?: boolean;
  /** The library may add this check by itself too, perhaps in several passes. So a repeated violation is dropped. */
  readonly isImplied?: boolean;
  /**
   * The keywords of `jsonSchema`, if there are any, express the whole constraint: for any value, or only for numbers.
   */
  readonly exactKeywords?: true | 'forNumbers';
  /** The only values that pass. Where an element's type is erased, text input converts to the type of these values. */
  readonly choices?: (params: Params) => readonly unknown[];
  /** It may look at the members of a collection, so a list that has no other rule counts as checked. */
  readonly checksMembers?: boolean;
  /** Picks out the values that `test` refuses only because it could not finish, so that `Not` refuses them too. */
  readonly givesUpOn?: (params: Params) => (value: unknown) => boolean;
  /** Picks the table entry `<name>.<variant>`, such as `Size.min`, instead of `<name>`. */
  readonly messageVariant?: (params: Params) => string | undefined;
  /** The attributes as violations and faults show them, where the real ones are not fit for JSON or a message. */
  readonly shownParams?: (params: Params) => UnknownParams;
  /**
   * Makes it a cross-field constraint and lists the names it reads. On a method its value is an object of the named
   * arguments. It reports at a field with `context.addViolation({ path: [name] })`.
   */
  readonly fields?: (params: Params) => readonly string[];
  /** Its `isValid` calls users' code, so it is skipped when something beneath the value is malformed. */
  readonly runsUserCode?: boolean;
  /** Whether this use is known to return a promise; by default, whether `isValid` is declared async. */
  readonly isAsync?: (params: Params) => boolean;
}

/** The built-ins that shape a plan instead of testing a value. */
export type Role =
  | 'type'
  | 'valid'
  | 'each'
  | 'keys'
  | 'anyOf'
  | 'not'
  | 'rules'
  | 'rulesFor'
  | 'convertGroup'
  | 'allow'
  | 'sensitive'
  | 'clean'
  | 'from';

/** What a cleaning decorator does to a value while it is bound. */
export interface Cleaning {
  /** It is not called for undefined. A result of undefined means absent. */
  readonly convert: (value: unknown) => unknown;
  /** Its result may be an `Unconvertible`. */
  readonly mayRefuse?: boolean;
  /** For a parser, such as `Split`: the values that it `takes`, and the format in which its result is bound. */
  readonly parses?: { readonly takes: (value: unknown) => boolean; readonly into: 'text' | 'json' };
}

/** A definition of any origin, as the library handles it. */
export interface Definition extends BuiltInDefinition {
  readonly builtIn: boolean;
  readonly role?: Role;
  /** For the role `rulesFor`. */
  readonly instancesStep?: (node: InstancesNode, element: Element, context: ElementContext) => Step;
  readonly cleaning?: Cleaning;
  /** Turns the `validatedBy` instance into a validator, where it implements another library's interface. */
  readonly adapt?: (instance: unknown) => ConstraintValidator;
  /** The property's name, if the messages already contain it, as class-validator's do. */
  readonly namedProperty?: string;
}
