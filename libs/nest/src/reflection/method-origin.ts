import { type Class, classOf, declaringPrototypeOf, levelsOf, sharedState } from '../../../core/src/internal.js';
import { parameterRecordOf } from '../nest-internals/parameters.js';
import { type FoundMethod, methodAt, methodsOf, ownerOf, siteOf } from './method-site.js';

/** Where the decorators that apply to a method were written. */
export interface MethodOrigin {
  readonly type: Class;
  readonly name: string;
  /**
   * True if a mixin helper copied the method from its origin, or a decorator generated the method to call its origin.
   */
  readonly isElsewhere: boolean;
}

// The class of each prototype. `constructor` is not reliable, since mixin helpers overwrite it along with the methods.
const classesByPrototype = sharedState('classesByPrototype', () => new WeakMap<object, Class>());

export function rememberClass(type: Class): void {
  classesByPrototype.set(type.prototype as object, type);
}

/**
 * The class of a prototype as it was written, which its members' decorators saw. It is never a class decorator's Proxy.
 */
export function classAt(prototype: object): Class {
  const named = prototype.constructor as Class;
  return named.prototype === prototype ? named : (classesByPrototype.get(prototype) ?? named);
}

export function classOfInstance(instance: object): Class | undefined {
  return classOf(instance) && classAt(Object.getPrototypeOf(instance) as object);
}

export function originOf(subject: Class, name: string): MethodOrigin {
  const type = classAt(subject.prototype as object);
  const owner = ownerOf(type, name);
  const found = owner && methodAt(owner, name);
  return found ? originOfFound(type, found) : { type, name, isElsewhere: false };
}

/** `originOf` for one of the results of `methodsOf(subject)`. */
export function originOfFound(subject: Class, found: FoundMethod): MethodOrigin {
  const { name, owner } = found;
  const type = classAt(subject.prototype as object);
  const home = homeOf(found);
  if (home !== owner && Object.hasOwn(home, name) && !isLevelOf(type, home)) {
    return { type: classAt(home), name, isElsewhere: true };
  }
  const original = isGenerated(found) ? originalOf(type, name) : undefined;
  return { type, name: original ?? name, isElsewhere: original !== undefined };
}

function isLevelOf(type: Class, prototype: object): boolean {
  return levelsOf(type).some((level) => level.prototype === prototype);
}

/** The prototype on which the function was written. */
function homeOf({ owner, name, method }: FoundMethod): object {
  const site = siteOf(method);
  if (site && site.prototype !== owner) return site.prototype;
  const written = site?.body ?? method;
  const named = owner.constructor.prototype as object;
  const isCopied = named !== owner && Object.getOwnPropertyDescriptor(named, name)?.value === written;
  return isCopied ? named : (declaringPrototypeOf(written) ?? owner);
}

/** Whether the method is a handler that was generated at run time, and so has no metadata from the compiler. */
export function isGenerated({ owner, name, handlerKinds }: FoundMethod): boolean {
  return handlerKinds.length > 0 && !Reflect.hasOwnMetadata('design:returntype', owner, name);
}

/**
 * The name of the method that a generated handler calls. A decorator that generates routes, such as ts-rest's, gives
 * each route the same parameter record as that method, so the records are compared by identity.
 */
function originalOf(type: Class, name: string): string | undefined {
  const recordOf = (member: string): unknown =>
    parameterRecordOf(type, member) ?? Reflect.getMetadata('design:paramtypes', type.prototype as object, member);
  const record = recordOf(name);
  if (!record) return undefined;
  return methodsOf(type).find((other) => other.handlerKinds.length === 0 && recordOf(other.name) === record)?.name;
}
