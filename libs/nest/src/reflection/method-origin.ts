import { type Class, classOf, declaringPrototypeOf, levelsOf, sharedState } from '../../../core/src/internal.js';
import { parameterRecordOf } from '../nest-internals/parameters.js';
import { isHandlerMethod } from '../nest-internals/handler-metadata.js';
import { type Method, methodsOf, ownerOf, siteOf } from './method-site.js';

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
  const method: unknown = owner && Object.getOwnPropertyDescriptor(owner, name)?.value;
  if (owner && typeof method === 'function') {
    const home = homeOf(owner, name, method as Method);
    if (home !== owner && Object.hasOwn(home, name) && !levelsOf(type).some(({ prototype }) => prototype === home)) {
      return { type: classAt(home), name, isElsewhere: true };
    }
    const original = isGenerated(owner, name, method) ? originalOf(type, name) : undefined;
    if (original) return { type, name: original, isElsewhere: true };
  }
  return { type, name, isElsewhere: false };
}

/** The prototype on which the function was written. */
function homeOf(owner: object, name: string, method: Method): object {
  const site = siteOf(method);
  if (site && site.prototype !== owner) return site.prototype;
  const written = site?.body ?? method;
  const named = owner.constructor.prototype as object;
  const isCopied = named !== owner && Object.getOwnPropertyDescriptor(named, name)?.value === written;
  return isCopied ? named : (declaringPrototypeOf(written) ?? owner);
}

/** A handler that the compiler has not seen. */
export function isGenerated(owner: object, name: string, method: object): boolean {
  return isHandlerMethod(method) && !Reflect.hasOwnMetadata('design:returntype', owner, name);
}

/** A decorator that generates routes, such as ts-rest's, gives each the very record of the method's parameters. */
function originalOf(type: Class, name: string): string | undefined {
  const recordOf = (member: string): unknown =>
    parameterRecordOf(type, member) ?? Reflect.getMetadata('design:paramtypes', type.prototype as object, member);
  const record = recordOf(name);
  if (!record) return undefined;
  return methodsOf(type).find((other) => !isHandlerMethod(other.method) && recordOf(other.name) === record)?.name;
}
