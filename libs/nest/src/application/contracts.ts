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
import { createdInstancesOf, type NestModule } from '../nest-internals/container.js';
import { providersOf } from '../nest-internals/providers.js';
import { abstractTokenOf, classTokenOf, looksConcrete, providedClassOf } from '../nest-internals/provider-tokens.js';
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

/** `uncheckedContract` for the providers of a module. One that has no instance yet is judged by its class. */
export function uncheckedContractsIn(engine: Engine, module: NestModule): DeclarationWarning[] {
  return providersOf(module).flatMap((registration) => {
    const token = classTokenOf(module, registration);
    if (!token) return [];
    const instances = createdInstancesOf(registration);
    if (instances.length > 0) return instances.flatMap((instance) => uncheckedContract(engine, token, instance));
    const type = providedClassOf(module, registration);
    return type && looksConcrete(token) ? unlinkedToken(token, type, engine.catalog.constrainedMethods(token)) : [];
  });
}

/**
 * Warns of the constrained methods of a token that are not checked on the provided object. That is all of them if the
 * token looks concrete. Otherwise it is those that cannot be wrapped: the methods of a built-in class such as Map, the
 * functions of a plain object, and arrow fields.
 */
export function uncheckedContract({ catalog }: Engine, contract: Class, provided: object): DeclarationWarning[] {
  if (isSkippedClass(contract)) return [];
  const type = classOf(provided);
  const names = catalog.constrainedMethods(contract).filter((name) => isRealFunction(provided, name));
  if (looksConcrete(contract)) return unlinkedToken(contract, type, names);
  const isLinked = hasConstraintsOf(type, contract);
  const isWrapped = (name: string): boolean =>
    isLinked && name in (type as Class).prototype && !Object.hasOwn(provided, name);
  return names
    .filter((name) => !isWrapped(name))
    .map((name) => ({
      code: 'unchecked-contract',
      since: '0.3',
      location: `${nameOf(contract)}.${name}`,
      problem:
        'in the provider of this token it is not a method of one of your classes, so the constraints would never run',
      remedy: `Provide an instance of your own class that has ${name} as a method`,
    }));
}

function unlinkedToken(token: Class, type: Class | undefined, names: readonly string[]): DeclarationWarning[] {
  const isExempt = isSkippedClass(token) || (type !== undefined && isSkippedClass(type));
  if (names.length === 0 || isExempt || hasConstraintsOf(type, token)) return [];
  const name = nameOf(token);
  return [
    {
      code: 'unchecked-contract',
      since: '0.3',
      location: name,
      problem: `it is @Injectable() and has dependencies, so it counts as concrete, and the constraints of ${names.join(', ')} would never run on the ${type ? nameOf(type) : 'object'} that is provided for it`,
      remedy: `If ${name} is abstract, remove its @Injectable(), or provide a class that extends it. In a test, use overrideProvider, mock functions, or a class with @SkipValidation()`,
    },
  ];
}

function hasConstraintsOf(type: Class | undefined, token: Class): boolean {
  return type !== undefined && methodLevelsOf(type).some(({ prototype }) => prototype === token.prototype);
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
