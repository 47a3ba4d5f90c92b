import { Default, type Group } from '../../../core/src/index.js';
import {
  type Class,
  findDeclarations,
  getOrCreate,
  levelsOf,
  methodLevelsOf,
  sharedState,
} from '../../../core/src/internal.js';
import { isControllerClass, isGatewayClass } from '../nest-internals/handler-metadata.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import { classAt, type MethodOrigin } from './method-origin.js';
import { methodsOf, siteAt } from './method-site.js';
import type { ReportOnly } from '../options/report-only.js';

/**
 * Each option is taken from the method, else from the class, else from the module.
 * @example `@Validated({ groups: [Create], failFast: true })`
 */
export interface ValidatedOptions<Args extends readonly unknown[] = readonly unknown[]> {
  /**
   * The groups to validate, or a function that picks them for each call from the argument array. By default `Default`.
   */
  readonly groups?: readonly Group[] | ((args: Args) => readonly Group[]);
  /** Reports only the first violation, or with `'field'` the first of each path. By default as the module's option says. */
  readonly failFast?: boolean | 'field';
  /**
   * Reports violations and lets the call go on: all of them, those of `'results'`, or those of the listed groups. By
   * default as the module's option says.
   * @example `@Validated({ reportOnly: ['trial'] })`
   */
  readonly reportOnly?: ReportOnly;
  /** False hands the client's input to a handler as it came. By default as the module's option says. */
  readonly bind?: boolean;
}

/** What `@Validated` and `@SkipValidation` said of one class or one method. */
export interface ValidatedMetadata {
  validated?: ValidatedOptions;
  skipped?: true;
}

/** By prototype, then by method name; the class's own entry is under undefined. */
const metadataByPrototype = sharedState(
  'marks',
  () => new WeakMap<object, Map<string | undefined, ValidatedMetadata>>(),
);

export function addValidatedMetadata(prototype: object, method: string | undefined, metadata: ValidatedMetadata): void {
  const own = getOrCreate(metadataByPrototype, prototype, () => new Map());
  own.set(method, { ...own.get(method), ...metadata });
}

/** The module option that implies `@Validated` on handlers. Without it, only decorators count. */
type Coverage = Pick<ValidationModuleOptions, 'validateHandlers'>;

type Levels = ReturnType<typeof levelsOf>;

const joinedGroups = new WeakMap<object, WeakMap<object, readonly Group[]>>();
const onlyDefault: readonly Group[] = [Default];
const handlerClasses = new WeakMap<Class, boolean>();

/** Whether `@Validated` is on the class, its methods or its ancestors, or the options of the module imply it. */
export function isValidatedClass(type: Class, coverage?: Coverage): boolean {
  return methodLevelsOf(type).some(isMarked) || (isImplied(type, coverage) && !isSkippedClass(type));
}

/** Whether `@Validated` is on an abstract token that the class implements. */
export function isValidatedByContract(type: Class): boolean {
  return contractLevelsOf(type).some(isMarked);
}

function contractLevelsOf(type: Class): Levels {
  return methodLevelsOf(type).filter(({ isContract }) => isContract);
}

function isMarked({ prototype }: { readonly prototype: object }): boolean {
  for (const { validated } of metadataByPrototype.get(prototype)?.values() ?? []) if (validated) return true;
  return false;
}

function isImplied(type: Class, coverage: Coverage | undefined): boolean {
  if (coverage?.validateHandlers !== 'all') return false;
  return getOrCreate(
    handlerClasses,
    type,
    () =>
      isControllerClass(type) ||
      isGatewayClass(type) ||
      methodsOf(type).some(({ handlerKinds }) => handlerKinds.length > 0),
  );
}

/** The prototypes of the class, its ancestors and what they are mixed from, the most remote first. */
function lineageOf(type: Class): object[] {
  return levelsOf(type).map(({ prototype }) => prototype);
}

export function isSkippedClass(type: Class): boolean {
  return classMetadataOf(type)?.skipped === true;
}

/** The options of a validated method, `'skipped'` for an exempt method, and undefined for a method that is neither. */
export function validatedOptionsOf(
  type: Class,
  method: string,
  coverage: Coverage,
  origin: MethodOrigin,
): ValidatedOptions | 'skipped' | undefined {
  const onClass = classMetadataOf(type) ?? mixedInMetadataOf(origin.type, method);
  const own = optionsFrom(methodMetadataOf(levelsOf(origin.type), origin.name), onClass, type, coverage);
  const contracts = contractLevelsOf(type);
  if (own === 'skipped' || contracts.length === 0) return own;
  const onContract = contracts.map(({ prototype }) => metadataByPrototype.get(prototype)?.get(undefined));
  const promised = optionsFrom(methodMetadataOf(contracts, method), onContract.findLast(Boolean), type, undefined);
  // A contract adds checks. Its options and exemptions never switch off those of the provider.
  if (typeof promised !== 'object') return own;
  return own
    ? { ...own, groups: withGroups(own.groups, promised.groups), reportOnly: own.reportOnly ?? promised.reportOnly }
    : promised;
}

function withGroups(own: ValidatedOptions['groups'], added: ValidatedOptions['groups']): ValidatedOptions['groups'] {
  if (!added) return own;
  if (typeof own === 'function' || typeof added === 'function') {
    return (args) => [own, added].flatMap((groups) => orDefault(typeof groups === 'function' ? groups(args) : groups));
  }
  // Methods that share both lists share the result, so that start-up looks for each group in all of them.
  const byAdded = getOrCreate(joinedGroups, orDefault(own), () => new WeakMap());
  return getOrCreate(byAdded, orDefault(added), () => [...new Set([...orDefault(own), ...orDefault(added)])]);
}

function orDefault(groups: readonly Group[] | undefined): readonly Group[] {
  return groups?.length ? groups : onlyDefault;
}

/**
 * Returns a `validatedOptionsOf` for all the methods of a class. They usually have the class's options, which it reads
 * once.
 */
export function optionsByMethod(
  type: Class,
  coverage: Coverage,
): (method: string, origin: MethodOrigin) => ValidatedOptions | 'skipped' | undefined {
  const onClass = classMetadataOf(type);
  const isShared = onClass && !methodLevelsOf(type).some((level) => level.isContract || marksMethods(level));
  const shared = isShared && optionsFrom(undefined, onClass, type, coverage);
  return (method, origin) =>
    shared && !origin.isElsewhere ? shared : validatedOptionsOf(type, method, coverage, origin);
}

function marksMethods({ prototype }: { readonly prototype: object }): boolean {
  const own = metadataByPrototype.get(prototype);
  return own !== undefined && own.size > Number(own.has(undefined));
}

function optionsFrom(
  onMethod: ValidatedMetadata | undefined,
  onClass: ValidatedMetadata | undefined,
  type: Class,
  coverage: Coverage | undefined,
): ValidatedOptions | 'skipped' | undefined {
  const deciding = onMethod ?? onClass;
  if (!deciding) return isImplied(type, coverage) ? {} : undefined;
  if (deciding.skipped) return 'skipped';
  return {
    groups: onMethod?.validated?.groups ?? onClass?.validated?.groups,
    failFast: onMethod?.validated?.failFast ?? onClass?.validated?.failFast,
    reportOnly: onMethod?.validated?.reportOnly ?? onClass?.validated?.reportOnly,
    bind: onMethod?.validated?.bind ?? onClass?.validated?.bind,
  };
}

function classMetadataOf(type: Class): ValidatedMetadata | undefined {
  for (let link = type.prototype as object | null; link; link = Object.getPrototypeOf(link) as object | null) {
    const metadata = metadataByPrototype.get(link)?.get(undefined);
    if (metadata) return metadata;
  }
  return undefined;
}

/** The class decorators of the mixin that a method comes from. They apply to that mixin's own methods only. */
function mixedInMetadataOf(type: Class, method: string): ValidatedMetadata | undefined {
  return lineageOf(type)
    .filter((link) => Object.hasOwn(link, method))
    .map((link) => classMetadataOf(classAt(link)))
    .findLast(Boolean);
}

function methodMetadataOf(levels: Levels, method: string): ValidatedMetadata | undefined {
  return levels.reduce<ValidatedMetadata | undefined>((inherited, { prototype }) => {
    // An override does not inherit `@SkipValidation`, because the exemption was meant for one method body.
    const hasEnded = inherited?.skipped && isWrittenIn(prototype, method);
    return metadataByPrototype.get(prototype)?.get(method) ?? (hasEnded ? undefined : inherited);
  }, undefined);
}

function isWrittenIn(prototype: object, method: string): boolean {
  const holdsCopies = Boolean(findDeclarations(prototype)?.derivations.length);
  return Object.hasOwn(prototype, method) && !holdsCopies && !siteAt(prototype, method)?.isInherited;
}
