import type { Release } from '../errors/releases.js';
import type { ValidatorToken } from '../constraints/constraint-validator.js';
import type { Group } from '../groups/group.js';
import type { MessageBundles } from '../messages/bundles.js';
import type { MessageInterpolator } from '../messages/interpolator.js';
import type { UnknownProperties } from '../elements/element.js';
import type { ConstraintMapping, RuleSource } from '../declarations/mapping.js';
import type { ParameterNameProvider } from '../declarations/parameter-names.js';
import type { ValueClass } from '../elements/value-classes.js';
import type { UnknownPropertiesOptions } from '../model/provenance.js';
import type { Class } from '../shared/class.js';
import type { TraversableResolver } from '../plan/traversal.js';

/** Bounds on the work of one call. */
export interface Limits {
  /** Deeper input is one `MaxDepth` violation. Default 256. */
  readonly maxDepth: number;
  /** Collecting stops here, and an exception then has `truncated` set. Default 1000. */
  readonly maxViolations: number;
  /** How many async validators of one call run at once. Default 16. */
  readonly concurrency: number;
  /** After this time the call fails with `ValidationTimeoutError`. Default 10000. */
  readonly timeoutMs: number;
}

/**
 * The options of `createValidator`, which `ValidationModule` takes too. `Instances` is inferred: it gives each entry of
 * `valueTypes` the type of its class's instances.
 */
export interface ValidatorOptions<Instances extends readonly unknown[] = readonly unknown[]> {
  /**
   * Makes errors of the warnings that the named release knows. Newer warnings are logged, so an upgrade does not stop
   * the application. `true` means `'0.2'`. Default false, which logs all warnings.
   * @example `ValidationModule.forRoot({ strict: '0.3' })`
   */
  readonly strict?: boolean | Release;
  /**
   * True stops at the first violation found, which need not be the first one declared. `'field'` reports the first
   * violation of each path. Default false.
   */
  readonly failFast?: boolean | 'field';
  /** Constraints for classes that you cannot decorate, from `mapConstraints` or `loadMappings`. None by default. */
  readonly mappings?: readonly ConstraintMapping[];
  /** Suppliers of further constraints, such as `classValidatorRules()`. None by default. */
  readonly ruleSources?: readonly RuleSource[];
  /**
   * Classes that stand for one value, or wrap one: how to make them of input, and what constraints see. None by default.
   * @example `valueTypes: [{ type: Decimal, parse: (input) => new Decimal(input), unwrap: (decimal) => decimal.toFixed() }]`
   */
  readonly valueTypes?: { readonly [Index in keyof Instances]: ValueClass<Instances[Index]> };
  /** Bundles by locale, over the built-in ones. A code as key replaces that constraint's message. None by default. */
  readonly messages?: MessageBundles;
  /** The locale of calls that name none. Default `'en'`. */
  readonly locale?: string;
  /** Turns templates into messages. Default `defaultMessageInterpolator`. */
  readonly messageInterpolator?: MessageInterpolator;
  /** Names parameters in paths. Default `defaultParameterNameProvider`, which reads the method's source. */
  readonly parameterNameProvider?: ParameterNameProvider;
  /** Decides which properties may be read and cascaded into. By default all may. */
  readonly traversableResolver?: TraversableResolver;
  /** The time for `Past`, `Future` and `context.now()`. By default the system's. */
  readonly clock?: () => Date;
  /**
   * Turns a `validatedBy` token into its instance, or a promise of it; by default with `new`. In Nest it is asked
   * before the container, and undefined leaves the token to the container.
   */
  readonly resolveValidator?: (token: ValidatorToken) => unknown;
  /**
   * What to do with keys that no rule names: `'reject'` reports them, and `'strip'` drops them while input is bound.
   * An object chooses for input, services and handlers' results apart. The string `'reject'` holds for all three, and
   * `'strip'` for input alone. Default `'keep'`.
   * @example `unknownProperties: { input: 'reject', results: 'strip' }`
   */
  readonly unknownProperties?: UnknownProperties | UnknownPropertiesOptions;
  /** Lets an override add parameter constraints to those of its ancestor. Default false. */
  readonly allowOverridingParameterConstraints?: boolean;
  /**
   * Bounds on the work of one call. Default
   * `{ maxDepth: 256, maxViolations: 1000, concurrency: 16, timeoutMs: 10000 }`.
   */
  readonly limits?: Partial<Limits>;
  /**
   * False uses the interpreter instead of generated code, with identical results. Default true. A bundle for browsers,
   * and a runtime that forbids code generation, always interpret.
   */
  readonly compile?: boolean;
}

/** The options of one call. */
export interface CallOptions {
  /** The groups to validate. By default `Default`. */
  readonly groups?: readonly Group[];
  /** Reports only the first violation, or with `'field'` the first of each path. By default as the validator's option says. */
  readonly failFast?: boolean | 'field';
  /** Any value; validators read it as `context.data`. None by default. */
  readonly data?: unknown;
  /** The locale of the messages. By default the validator's. */
  readonly locale?: string;
}

/** The options of a call that validates an object. */
export interface ValidateOptions extends CallOptions {
  /** The class whose rules apply; by default the object's own. A plain object needs it. */
  readonly type?: Class;
  /** Skip the object's undefined properties; `'deep'` does so in nested objects too. Default false. */
  readonly partial?: boolean | 'deep';
}
