import {
  type Class,
  classOf,
  type DeclarationWarning,
  declareContract,
  type Engine,
  getOrCreate,
  implementContract,
  isInjectable,
  methodLevelsOf,
  nameOf,
} from '../../../core/src/internal.js';
import type { NestModule } from '../nest-internals/container.js';
import { providersOf } from '../nest-internals/providers.js';
import { abstractTokenOf, providedClassOf } from '../nest-internals/provider-tokens.js';
import { isSkippedClass, isValidatedClass } from '../reflection/validated-metadata.js';

const subclasses = new WeakMap<Class, WeakMap<Class, Class>>();

/** Links each abstract token of the module to the class that Nest constructs for it. */
export function linkContracts(module: NestModule): void {
  for (const registration of providersOf(module)) {
    const contract = abstractTokenOf(module, registration);
    if (!contract) continue;
    declareContract(contract);
    const implementation = providedClassOf(module, registration);
    if (implementation) implementContract(implementation, contract);
  }
}

/**
 * The class that is to implement the contract for a value or a factory's product. A class that was not written for Nest,
 * such as an ORM's repository, has other instances that know nothing of the contract. So this one gets a subclass.
 */
export function implementerOf(product: object, type: Class, contract: Class): Class {
  const isBuiltIn = Reflect.get(globalThis, type.name) === type;
  const isOwn = isInjectable(type) || isValidatedClass(type) || product instanceof contract;
  if (isBuiltIn || isOwn || !isValidatedClass(contract)) return type;
  const subclass = getOrCreate(
    getOrCreate(subclasses, contract, () => new WeakMap()),
    type,
    () => Object.defineProperty(class extends (type as new () => object) {}, 'name', { value: type.name }),
  );
  return Reflect.setPrototypeOf(product, subclass.prototype as object) ? subclass : type;
}

export function contractsOf(type: Class): Class[] {
  return methodLevelsOf(type).flatMap(({ prototype, isContract }) =>
    isContract ? (prototype.constructor as Class) : [],
  );
}

/**
 * Warns of the constrained methods of a contract that cannot be wrapped on the provided object: the methods of a
 * built-in class such as Map, the functions of a plain object, and arrow fields.
 */
export function unwrappedContractMethods({ catalog }: Engine, contract: Class, provided: object): DeclarationWarning[] {
  if (isSkippedClass(contract)) return [];
  const type = classOf(provided);
  const isLinked = type && methodLevelsOf(type).some(({ prototype }) => prototype === contract.prototype);
  const isUnwrapped = (name: string): boolean => {
    const isMethod = type && name in type.prototype && !Object.hasOwn(provided, name);
    return isMethod ? !isLinked : isRealFunction(provided, name);
  };
  return catalog
    .constrainedMethods(contract)
    .filter(isUnwrapped)
    .map((name) => ({
      code: 'unchecked-contract',
      since: '0.3',
      location: `${nameOf(contract)}.${name}`,
      problem:
        'in the provider of this token it is not a method of one of your classes, so the constraints would never run',
      remedy: `Provide an instance of your own class that has ${name} as a method`,
    }));
}

/** A mock of jest, Vitest or node:test gets no warning, since it is meant to replace the checks too. */
function isRealFunction(provided: object, name: string): boolean {
  try {
    const member: unknown = Reflect.get(provided, name);
    return typeof member === 'function' && !('mock' in member);
  } catch {
    return false;
  }
}
