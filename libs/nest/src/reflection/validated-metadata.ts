import type { Group } from '../../../core/src/index.js';
import { type Class, getOrCreate, prototypeChain, sharedState } from '../../../core/src/internal.js';
import { siteAt } from './method-site.js';

/**
 * Each option is taken from the method, else from the class, else from the module.
 * @example @Validated({ groups: [Create], failFast: true })
 */
export interface ValidatedOptions<Args extends readonly unknown[] = readonly unknown[]> {
  /** The groups to validate, or a function that picks them for each call from the argument array. */
  readonly groups?: readonly Group[] | ((args: Args) => readonly Group[]);
  readonly failFast?: boolean;
  /** False hands the client's input to a handler as it came. */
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

/** Whether `@Validated` stands anywhere on the class, its methods or its ancestors. */
export function isValidatedClass(type: Class): boolean {
  return prototypeChain(type).some((link) =>
    [...(metadataByPrototype.get(link)?.values() ?? [])].some((metadata) => metadata.validated),
  );
}

export function isSkippedClass(type: Class): boolean {
  return classMetadataOf(type)?.skipped === true;
}

/** The options of a validated method, `'skipped'` for an exempt one, and undefined where nothing was said. */
export function validatedOptionsOf(type: Class, method: string): ValidatedOptions | 'skipped' | undefined {
  const onMethod = methodMetadataOf(type, method);
  const onClass = classMetadataOf(type);
  const deciding = onMethod ?? onClass;
  if (!deciding) return undefined;
  if (deciding.skipped) return 'skipped';
  return {
    groups: onMethod?.validated?.groups ?? onClass?.validated?.groups,
    failFast: onMethod?.validated?.failFast ?? onClass?.validated?.failFast,
    bind: onMethod?.validated?.bind ?? onClass?.validated?.bind,
  };
}

function classMetadataOf(type: Class): ValidatedMetadata | undefined {
  let nearest: ValidatedMetadata | undefined;
  for (const link of prototypeChain(type)) nearest = metadataByPrototype.get(link)?.get(undefined) ?? nearest;
  return nearest;
}

function methodMetadataOf(type: Class, method: string): ValidatedMetadata | undefined {
  let nearest: ValidatedMetadata | undefined;
  for (const link of prototypeChain(type)) {
    // An exemption was granted to one method body, so it ends at an override.
    if (nearest?.skipped && isWrittenIn(link, method)) nearest = undefined;
    nearest = metadataByPrototype.get(link)?.get(method) ?? nearest;
  }
  return nearest;
}

function isWrittenIn(prototype: object, method: string): boolean {
  return Object.hasOwn(prototype, method) && !siteAt(prototype, method)?.isInherited;
}
