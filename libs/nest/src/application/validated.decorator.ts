import { ConstraintDeclarationError } from '../../../core/src/index.js';
import { type Class, nameOf } from '../../../core/src/internal.js';
import { defaultHost } from '../interception/attached-class.js';
import { callerOf, recordValidatedAt } from '../reflection/validated-source.js';
import { addInjectionHook } from './injection-hook.js';
import { stopWaitingFor, wrapSubclassesOnceDeclared } from '../interception/late-subclasses.js';
import { addValidatedMetadata, type ValidatedOptions } from '../reflection/validated-metadata.js';
import type { Method } from '../reflection/method-site.js';
import { createWrapper } from '../interception/method-wrapper.js';
import { wrapMethods } from '../interception/wrap-methods.js';

/**
 * Enforces the constraints on the parameters and return values of a class's methods, or of one method.
 * @example `@Injectable() @Validated() class Users { find(@Positive() id: number) { … } }`
 */
export function Validated<Args extends readonly unknown[] = readonly unknown[]>(
  options: ValidatedOptions<Args> = {},
): ClassDecorator & MethodDecorator {
  assertCalled('Validated', options);
  const caller = callerOf(Validated);
  return (target: object, member?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const { prototype, method } = placeOf('Validated', target, member, descriptor);
    addValidatedMetadata(prototype, method, { validated: options as ValidatedOptions });
    recordValidatedAt(prototype, caller);
    addInjectionHook((method === undefined ? target : prototype.constructor) as Class);
    wrapSubclassesOnceDeclared();
    if (method !== undefined && descriptor) {
      descriptor.value = createWrapper(prototype, method, descriptor.value as Method);
    } else {
      stopWaitingFor(target as Class);
      wrapMethods(defaultHost(), target as Class);
    }
  };
}

/**
 * Exempts a method or a class from validation, binding and the start-up checks. Advice still runs.
 * @example `@SkipValidation() importLegacy(@Valid() user: User) { … }`
 */
export function SkipValidation(): ClassDecorator & MethodDecorator {
  return (target: object, member?: string | symbol, descriptor?: PropertyDescriptor): void => {
    const { prototype, method } = placeOf('SkipValidation', target, member, descriptor);
    addValidatedMetadata(prototype, method, { skipped: true });
  };
}

function placeOf(
  decorator: string,
  target: object,
  member: string | symbol | undefined,
  descriptor: PropertyDescriptor | undefined,
): { prototype: object; method: string | undefined } {
  const isOnConstructor = typeof target === 'function';
  if (isOnConstructor && member === undefined && descriptor === undefined) {
    return { prototype: target.prototype as object, method: undefined };
  }
  if (!isOnConstructor && typeof member === 'string' && typeof descriptor?.value === 'function') {
    return { prototype: target, method: member };
  }
  throw new ConstraintDeclarationError({
    code: 'never-runs',
    location: `${nameOf((isOnConstructor ? target : target.constructor) as Class)}.${String(member ?? 'constructor')}`,
    problem: `@${decorator} works on classes and on instance methods with a string key only`,
    remedy: 'Make it an ordinary method, or move the decorator to the class',
  });
}

/**
 * Throws if the decorator was written without parentheses. The factory would then receive the class, and replace it.
 */
function assertCalled(decorator: string, options: unknown): void {
  if (typeof options === 'object' && options !== null && !Object.hasOwn(options, 'constructor')) return;
  throw new ConstraintDeclarationError({
    code: 'invalid-declaration',
    location: `@${decorator}`,
    problem: 'it did not receive an options object',
    remedy: `Call it as @${decorator}()`,
  });
}
