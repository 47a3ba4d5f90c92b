import type { Group } from '../../../core/src/index.js';
import { type Class, emittedMetadata, levelsOf, nameOf, userClassOf } from '../../../core/src/internal.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { type MethodOrigin, originOf, originOfFound } from './method-origin.js';
import type { FoundMethod } from './method-site.js';
import { optionsByMethod, type ValidatedOptions, validatedOptionsOf } from './validated-metadata.js';
import type { ReportOnly } from '../options/report-only.js';

type ModuleOptions = Pick<ValidationModuleOptions, 'validateHandlers' | 'enabled' | 'bind' | 'reportOnly'>;

/**
 * What is known of one method under a module's options. `type` and `name` say where its decorators were written. For a
 * mixed-in or generated method, that differs from where the method was found.
 */
export class MethodDescription implements MethodOrigin {
  readonly type: Class;
  readonly name: string;
  readonly isElsewhere: boolean;
  /** The options of `@Validated`, written or implied. Undefined for a method without it, and for an exempt one. */
  readonly validated: ValidatedOptions | undefined;
  /** Whether `@SkipValidation` exempts the method. */
  readonly isSkipped: boolean;

  constructor(
    origin: MethodOrigin,
    said: ValidatedOptions | 'skipped' | undefined,
    private readonly options: ModuleOptions,
  ) {
    this.type = origin.type;
    this.name = origin.name;
    this.isElsewhere = origin.isElsewhere;
    this.validated = said === 'skipped' ? undefined : said;
    this.isSkipped = said === 'skipped';
  }

  /** `Class.method`, for messages. */
  get location(): string {
    return `${nameOf(this.type)}.${this.name}`;
  }

  /** Whether its calls are checked. With `enabled: false` they are not, although input is still bound. */
  get isChecked(): boolean {
    return this.validated !== undefined && this.options.enabled !== false;
  }

  /** Whether a client's input is converted before the method gets it. */
  get binds(): boolean {
    return this.validated !== undefined && (this.validated.bind ?? this.options.bind) !== false;
  }

  /** What is reported and not enforced. */
  get reportOnly(): ReportOnly {
    return this.validated?.reportOnly ?? this.options.reportOnly ?? false;
  }

  /** The groups of every call, where none means `Default`. Undefined if a function picks them for each call. */
  get fixedGroups(): readonly Group[] | undefined {
    const groups = this.validated?.groups;
    return typeof groups === 'function' ? undefined : (groups ?? []);
  }

  /** The parameter types in `design:paramtypes`. Undefined if the compiler emitted none. */
  get parameterTypes(): readonly unknown[] | undefined {
    return parameterTypesOf(this.type, this.name);
  }

  /** The user's class that a parameter is declared with. */
  parameterClass(index: number): Class | undefined {
    return userClassOf(this.parameterTypes?.[index]);
  }
}

/** Describes a method. Without `options`, only decorators count, and `validateHandlers` implies nothing. */
export function describeMethod(subject: Class, name: string, options: ModuleOptions = {}): MethodDescription {
  const origin = originOf(subject, name);
  return new MethodDescription(origin, validatedOptionsOf(subject, name, options, origin), options);
}

/** Returns a `describeMethod` for the results of `methodsOf(subject)`, which reads the class's decorators only once. */
export function methodDescriber(subject: Class, options: ModuleOptions): (found: FoundMethod) => MethodDescription {
  let optionsOf: ReturnType<typeof optionsByMethod> | undefined;
  return (found) => {
    const origin = originOfFound(subject, found);
    return new MethodDescription(
      origin,
      (optionsOf ??= optionsByMethod(subject, options))(found.name, origin),
      options,
    );
  };
}

/**
 * The emitted parameter types, for a caller without a `MethodDescription`. `type` and `name` must be the method's
 * origin.
 */
export function parameterTypesOf(type: Class, name: string): readonly unknown[] | undefined {
  return emittedMetadata(levelsOf(type), 'design:paramtypes', name) as readonly unknown[] | undefined;
}
