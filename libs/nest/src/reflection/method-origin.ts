import { type Class, classOf, declaringPrototypeOf, levelsOf, sharedState } from '../../../core/src/internal.js';
import { parameterRecordOf } from '../nest-internals/parameters.js';
import { type FoundMethod, methodAt, methodsOf, ownerOf, siteOf } from './method-site.js';

/** The method whose decorators speak for another. */
export interface MethodOrigin {
  readonly type: Class;
  readonly name: string;
  /** A mixin helper copied the method from there, or a decorator generated it to call that one. */
  readonly isElsewhere: boolean;
}

// Mixin helpers overwrite `constructor` along with the methods.
const classesByPrototype = sharedState('classesByPrototype', () => new WeakMap<object, Class>());

export function rememberClass(type: Class): void {
  classesByPrototype.set(type.prototype as object, type);
}

/** The class as it was written, which its members' decorators saw: not a class decorator's Proxy. */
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

/** The same, for one of `methodsOf(subject)`. */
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

/** A handler that the compiler has not seen. */
export function isGenerated({ owner, name, handlerKinds }: FoundMethod): boolean {
  return handlerKinds.length > 0 && !Reflect.hasOwnMetadata('design:returntype', owner, name);
}

/** A decorator that generates routes, such as ts-rest's, gives each the very record of the method's parameters. */
function originalOf(type: Class, name: string): string | undefined {
  const recordOf = (member: string): unknown =>
    parameterRecordOf(type, member) ?? Reflect.getMetadata('design:paramtypes', type.prototype as object, member);
  const record = recordOf(name);
  if (!record) return undefined;
  return methodsOf(type).find((other) => other.handlerKinds.length === 0 && recordOf(other.name) === record)?.name;
}
