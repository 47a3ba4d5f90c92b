import type { ValidatorToken } from '../constraints/constraint-validator.js';
import type { Group } from '../groups/group.js';
import type { MessageBundles } from '../messages/bundles.js';
import type { MessageInterpolator } from '../messages/interpolator.js';
import type { UnknownProperties } from '../elements/element.js';
import type { ConstraintMapping, RuleSource } from '../declarations/mapping.js';
import type { ParameterNameProvider } from '../declarations/parameter-names.js';
import type { ValueClass } from '../elements/value-classes.js';
import type { Class } from '../shared/class.js';
import type { TraversableResolver } from '../plan/traversal.js';

export interface Limits {
  /** Deeper input is one `MaxDepth` violation. Default 256. */
  readonly maxDepth: number;
  /** Collecting stops here. Default 1000. */
  readonly maxViolations: number;
  /** How many async validators of one call run at once. Default 16. */
  readonly concurrency: number;
  /** After this time the call fails with `ValidationTimeoutError`. Default 10000. */
  readonly timeoutMs: number;
}

/** `Instances` is inferred: it gives each entry of `valueTypes` the type of its class's instances. */
export interface ValidatorOptions<Instances extends readonly unknown[] = readonly unknown[]> {
  /**
   * Makes every warning about a declaration an entry of the `ConstraintDeclarationError`. Default false, which logs them.
   * @example `ValidationModule.forRoot({ strict: true })`
   */
  readonly strict?: boolean;
  /** Stop at the first violation. */
  readonly failFast?: boolean;
  readonly mappings?: readonly ConstraintMapping[];
  readonly ruleSources?: readonly RuleSource[];
  /**
   * Classes that stand for one value, or wrap one: how to make them of input, and what constraints see. None by default.
   * @example `valueTypes: [{ type: Decimal, parse: (input) => new Decimal(input), unwrap: (decimal) => decimal.toFixed() }]`
   */
  readonly valueTypes?: { readonly [Index in keyof Instances]: ValueClass<Instances[Index]> };
  /** Bundles by locale. A code as key replaces that constraint's default message. */
  readonly messages?: MessageBundles;
  /** The default locale, `'en'` unless given. */
  readonly locale?: string;
  readonly messageInterpolator?: MessageInterpolator;
  readonly parameterNameProvider?: ParameterNameProvider;
  readonly traversableResolver?: TraversableResolver;
  readonly clock?: () => Date;
  /** Turns a `validatedBy` token into its instance; by default with `new`. */
  readonly resolveValidator?: (token: ValidatorToken) => unknown;
  readonly unknownProperties?: UnknownProperties;
  /** Lets an override add parameter constraints to those of its ancestor. */
  readonly allowOverridingParameterConstraints?: boolean;
  readonly limits?: Partial<Limits>;
  /** False uses the interpreter instead of generated code, with identical results. */
  readonly compile?: boolean;
}

/** The options of one call. */
export interface CallOptions {
  readonly groups?: readonly Group[];
  readonly failFast?: boolean;
  readonly locale?: string;
}

export interface ValidateOptions extends CallOptions {
  /** The class whose rules apply. A plain object needs it. */
  readonly type?: Class;
  /** Skip the object's undefined properties; `'deep'` does so in nested objects too. */
  readonly partial?: boolean | 'deep';
}
