import { type CallSettings, type Environment, type Failure, isPending, type Outcome } from '../runtime/call.js';
import { Engine, ownClassOf } from './engine.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { ViolationList } from '../messages/violation.js';
import { DeclarationReporter } from '../errors/declaration-reporter.js';
import type { PropertyModel } from '../elements/element.js';
import { reportOn } from '../checks/element-warnings.js';
import type { ConstraintMapping } from '../declarations/mapping.js';
import { type Class, nameOf } from '../shared/class.js';
import { getOrCreate } from '../shared/collections.js';
import { brandClass } from '../shared/global-state.js';
import { isObject } from '../shared/value-types.js';
import { defaultTypes, type TypesSource } from './default-types.js';
import { type ClassDescriptor, describeClass } from './describe.js';
import type { CallOptions, ValidateOptions, ValidatorOptions } from './options.js';
import { type EngineOptions, resolveOptions } from './resolve-options.js';
import { standaloneEnvironment } from './standalone-environment.js';
import { inputReaderOf } from './input-reader.js';
import { RowValidator, type ValidatedRow, type ValidateEachOptions } from './row-validator.js';
import type { Validator } from './validator.js';
import { elementsOf, methodElements } from '../elements/element-queries.js';

const noOptions: ValidateOptions = Object.freeze({});
const storedProperties = new WeakMap<PropertyModel, PropertyModel>();

/** The one implementation of `Validator`. A host gives it an environment, and reads its engine. */
export class EngineValidator extends RowValidator {
  private current: Engine;
  /** False for the validator of an application, whose options alone say which types it has. */
  private readonly followsDefaultTypes: boolean;
  private typesInUse: TypesSource | undefined;
  readonly environment: Environment;
  private readonly listeners: (() => void)[] = [];
  private readonly syncSettings: CallSettings;
  private readonly asyncSettings: CallSettings;

  constructor(options: EngineOptions = {}, environment?: Environment, logWarning?: (text: string) => void) {
    super();
    this.followsDefaultTypes = !options.ignoresDefaultTypes;
    this.current = this.engineFor(options, new DeclarationReporter(options.strict ?? false, logWarning));
    this.environment = environment ?? standaloneEnvironment(options.resolveValidator);
    const { failFast } = this.engine.options;
    this.syncSettings = {
      environment: this.environment,
      failFast,
      canWait: false,
      locale: undefined,
      signal: undefined,
    };
    this.asyncSettings = { ...this.syncSettings, canWait: true };
  }

  /**
   * The current engine. It is rebuilt if the default types have changed. A validator may be created before them, since
   * loading a table runs the files of its classes.
   */
  get engine(): Engine {
    // Every call reads this, so the rest is in a method that V8 need not inline.
    return this.followsDefaultTypes ? this.engineWithDefaultTypes() : this.current;
  }

  validateSync(value: unknown, options: ValidateOptions = noOptions): ViolationList {
    try {
      const failure = this.engine.checkObject(value, options, settingsFor(this.syncSettings, options));
      return failure === undefined ? [] : (failure as Failure).violations;
    } catch (error) {
      throw this.environment.checkError?.(error) ?? error;
    }
  }

  validate(value: unknown, options: ValidateOptions = noOptions): Promise<ViolationList> {
    return this.wait(options, (settings) => this.engine.checkObject(value, options, settings));
  }

  async validateEach<T extends object>(
    rows: Iterable<unknown>,
    options: ValidateEachOptions<T>,
  ): Promise<ValidatedRow<T>[]> {
    try {
      if (!isObject(rows) || !(Symbol.iterator in rows))
        refuseArgument('validateEach()', 'rows', 'an array or another sync iterable');
      if (!isObject(options)) refuseArgument('validateEach()', 'options', 'an object with the class of a row as type');
      const { engine } = this;
      const { type, text, groups, partial } = options;
      const request = { groups, partial, source: text ? 'text' : 'typed' } as const;
      const reader = inputReaderOf(engine, type, request);
      const inputs = Array.from(rows, (row) => reader.bind(row));
      const values = inputs.map(({ value }) => value);
      const settings = { ...settingsFor(this.asyncSettings, options), unionVerdicts: reader.newVerdicts() };
      const failures = await engine.checkRows(type, values, request, settings);
      return inputs.map((input, index) => ({
        value: reader.outputOf(input, settings.unionVerdicts) as T,
        violations: failures[index]?.violations ?? [],
      }));
    } catch (error) {
      throw this.environment.checkError?.(error) ?? error;
    }
  }

  validateProperty(object: object, key: string, options: ValidateOptions = noOptions): Promise<ViolationList> {
    return this.wait(options, (settings) => {
      if (!isObject(object)) refuseArgument('validateProperty()', 'object', 'an object');
      const type = options.type ?? ownClassOf(object);
      const property = this.engine.catalog.classModel(type).properties.get(key);
      if (!property && key in object) return undefined;
      const request = { groups: options.groups, partial: options.partial };
      return this.engine.checkProperty(type, property ?? unknownProperty(type, key), object, request, settings);
    });
  }

  validateValue(type: Class, key: string, value: unknown, options: CallOptions = noOptions): Promise<ViolationList> {
    return this.wait(options, (settings) => {
      const declared = this.engine.catalog.classModel(type).properties.get(key) ?? unknownProperty(type, key);
      const property = getOrCreate(storedProperties, declared, () => ({ ...declared, getter: undefined }));
      return this.engine.checkProperty(type, property, { [key]: value }, { groups: options.groups }, settings);
    });
  }

  validateParameters(
    object: object,
    method: string,
    args: readonly unknown[],
    options: CallOptions = noOptions,
  ): Promise<ViolationList> {
    return this.wait(options, (settings) => {
      if (!Array.isArray(args)) refuseArgument('validateParameters()', 'args', 'an array');
      return this.engine.method(ownClassOf(object), method, options).checkParameters(args, settings);
    });
  }

  validateReturnValue(
    object: object,
    method: string,
    value: unknown,
    options: CallOptions = noOptions,
  ): Promise<ViolationList> {
    return this.wait(options, (settings) =>
      this.engine.method(ownClassOf(object), method, options).checkReturnValue(value, [], settings),
    );
  }

  describe(type: Class): ClassDescriptor {
    reportOnClasses(this.engine, [type]);
    return describeClass(this.engine.catalog, type);
  }

  setMappings(mappings: readonly ConstraintMapping[]): void {
    const previous = this.engine;
    this.current = this.engineFor({ ...previous.options, mappings }, previous.reporter);
    try {
      for (const listener of this.listeners) listener();
    } catch (error) {
      this.current = previous;
      for (const listener of this.listeners) listener();
      throw error;
    }
  }

  /** Calls `listener` when the mappings change. If it throws, the old mappings are restored and it is called again. */
  onMappingsChanged(listener: () => void): void {
    this.listeners.push(listener);
  }

  private engineWithDefaultTypes(): Engine {
    if (this.typesInUse !== defaultTypes.source)
      this.current = this.engineFor(this.current.options, this.current.reporter);
    return this.current;
  }

  private engineFor(options: EngineOptions, reporter: DeclarationReporter): Engine {
    const source = this.followsDefaultTypes ? defaultTypes.source : undefined;
    const resolved = resolveOptions(options);
    const engine = new Engine(source ? { ...resolved, projectTypes: source(resolved.valueTypes) } : resolved, reporter);
    reportOnClasses(
      engine,
      resolved.mappings.map(({ type }) => type),
    );
    this.typesInUse = source;
    return engine;
  }

  private async wait(options: CallOptions, check: (settings: CallSettings) => Outcome): Promise<ViolationList> {
    try {
      const outcome = check(settingsFor(this.asyncSettings, options));
      return (isPending(outcome) ? await outcome : outcome)?.violations ?? [];
    } catch (error) {
      throw this.environment.checkError?.(error) ?? error;
    }
  }
}
brandClass(EngineValidator, 'EngineValidator');

/**
 * A validator for use outside Nest.
 * @example `createValidator().validateSync(car) // [{ path: 'plate', code: 'Size', … }]`
 */
export function createValidator<Instances extends readonly unknown[] | [] = readonly unknown[]>(
  options?: ValidatorOptions<Instances>,
): RowValidator {
  return new EngineValidator(options);
}

export function asEngineValidator(validator: Validator): EngineValidator {
  if (validator instanceof EngineValidator) return validator;
  throw new TypeError('Expected a validator from createValidator() or from ValidationModule');
}

function settingsFor(standard: CallSettings, { failFast, locale, data }: CallOptions): CallSettings {
  if (failFast === undefined && locale === undefined && data === undefined) return standard;
  return { ...standard, failFast: failFast ?? standard.failFast, locale, data };
}

function reportOnClasses(engine: Engine, types: readonly Class[]): void {
  const { catalog } = engine;
  const classes = types.map((type) => catalog.classModel(type));
  const methods = types.flatMap((type) =>
    catalog.constrainedMethods(type).map((name) => catalog.methodModel(type, name)),
  );
  reportOn(engine, [...classes.flatMap(elementsOf), ...methods.flatMap(methodElements)], [...classes, ...methods]);
}

function refuseArgument(location: string, name: string, expected: string): never {
  throw new ConstraintDeclarationError({
    code: 'invalid-option',
    location,
    problem: `${name} is not ${expected}`,
    remedy: `Pass ${expected}`,
  });
}

function unknownProperty(type: Class, key: string): never {
  throw new ConstraintDeclarationError({
    code: 'invalid-option',
    location: `${nameOf(type)}.${key}`,
    problem: 'no rule names this property',
    remedy: 'Check the name, or mark the property with @Allow()',
  });
}
