import type { Constraints } from '../constraints/constraint.js';
import { ConstraintDeclarationError, type DeclarationProblem } from '../errors/constraint-declaration.error.js';
import type { DeclaredProperty } from './declared-type.js';
import type { Group } from '../groups/group.js';
import { type Class, nameOf } from '../shared/class.js';

/** The constraints of a method, as data. Its calls are checked if the class is `@Validated`. */
export interface MethodRules {
  /** The constraints of each parameter, by position; `[]` leaves one unconstrained. */
  readonly parameters?: readonly Constraints[];
  /** Constraints on the arguments together. */
  readonly crossParameter?: Constraints;
  /** Constraints on the return value. */
  readonly returns?: Constraints;
}

/** The constraints of a class, as data. */
export interface ClassRules<T = Record<string, unknown>> {
  /** Constraints by property. */
  readonly properties?: { readonly [Key in keyof T & string]?: Constraints };
  /** Constraints on the object as a whole. */
  readonly class?: Constraints;
  /** Constraints by method. */
  readonly methods?: { readonly [Key in keyof T & string]?: MethodRules };
  /** Redefines `Default` for the class, as `@DefaultGroupSequence` does. */
  readonly defaultGroupSequence?: readonly Group[];
}

/** What `mapConstraints` takes for one class. */
export interface MappedRules<T = Record<string, unknown>> extends ClassRules<T> {
  /**
   * Drops the constraints that decorators put on this class. Those of its ancestors stay, and so does `@Sensitive`.
   * Default false.
   */
  readonly ignoreDecorators?: boolean;
}

/** A value for the `mappings` option. */
export interface ConstraintMapping {
  /** The class that it constrains, with its subclasses. */
  readonly type: Class;
  /** What it adds to the class's decorators. */
  readonly rules: MappedRules;
}

/** Supplies constraints from elsewhere, such as another library's decorators. */
export interface RuleSource {
  /** `'class-validator'` tells the validator that this source covers that library's decorators. */
  readonly name: string;
  /** The rules of `type`, those it inherits included. */
  rulesFor(type: Class): SuppliedRules | undefined;
}

export type DeclaredProperties = ReadonlyMap<string, DeclaredProperty>;

/** It must not change its input. A value that it cannot convert becomes an `Unconvertible`. */
export interface PrepareInput {
  (input: Record<string, unknown>, format: 'text' | 'json' | 'graphql' | 'grpc'): Record<string, unknown>;
  /** Whether it leaves a property out, whatever the client sends. */
  readonly drops?: (property: string) => boolean;
}

/** The rule source for class-validator's decorators. */
export interface Adapter extends RuleSource {
  /**
   * It checks all handlers in the place of a `ValidationPipe`. What that pipe left unchecked is then a warning, so that
   * an application which ran with the pipe still starts.
   */
  readonly replacesPipe?: boolean;
  /** The same adapter with `replacesPipe`. */
  inPlaceOfPipe?(): Adapter;
  rulesFor(type: Class, declared?: DeclaredProperties): AdapterRules | undefined;
}

/** What our own adapters supply besides. */
export interface AdapterRules extends SuppliedRules {
  /** Rewrites each plain object of a client's input that is about to be bound to the class. */
  readonly prepare?: PrepareInput;
  /** Names the conversions that it leaves to a pipe, for the warning at a handler that has none. */
  readonly leftToPipe?: string;
}

interface SuppliedRules extends Pick<ClassRules, 'properties' | 'class'> {
  /** The nearest class that says anything of a property. Rules that a `Mixin` inherits twice from it run once. */
  declaringClassOf?(property: string): Class | undefined;
  /** What the source cannot honour. Each becomes a declaration error where the class is validated. */
  readonly problems?: readonly DeclarationProblem[];
  /** What it honours only in part. Each is logged once where the class is validated, or is an error under `strict`. */
  readonly warnings?: readonly Required<DeclarationProblem>[];
}

/**
 * Constrains a class without touching it. The mapping holds only for the validator that receives it. It adds to the
 * decorators, and holds for subclasses too.
 * @example `createValidator({ mappings: [mapConstraints(User, { properties: { name: NotNull() } })] })`
 */
export function mapConstraints<T extends object>(type: Class<T>, rules: MappedRules<NoInfer<T>>): ConstraintMapping {
  const { methods = {} } = rules as MappedRules;
  refuseUnknownKeys(type, rules, ['properties', 'class', 'methods', 'defaultGroupSequence', 'ignoreDecorators']);
  for (const method of Object.values(methods)) {
    refuseUnknownKeys(type, method ?? {}, ['parameters', 'crossParameter', 'returns']);
  }
  return Object.freeze({ type, rules: Object.freeze({ ...rules }) as MappedRules });
}

function refuseUnknownKeys(type: Class, rules: object, known: readonly string[]): void {
  const unknown = Object.keys(rules).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new ConstraintDeclarationError({
    code: 'invalid-declaration',
    location: `mapConstraints(${nameOf(type)})`,
    problem: `the rules under "${unknown}" would never run`,
    remedy: `Use one of ${known.join(', ')}`,
  });
}
