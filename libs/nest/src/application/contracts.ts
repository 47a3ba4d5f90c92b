import {
  type Class,
  classOf,
  type DeclarationWarning,
  declareContract,
  type Engine,
  implementContract,
  methodLevelsOf,
  nameOf,
} from '../../../core/src/internal.js';
import type { NestModule } from '../nest-internals/container.js';
import { providersOf } from '../nest-internals/providers.js';
import { abstractTokenOf, providedClassOf } from '../nest-internals/provider-tokens.js';

/** Links each abstract token of the module to the class of its provider, where that is known by now. */
export function linkContracts(module: NestModule): void {
  for (const registration of providersOf(module)) {
    const contract = abstractTokenOf(module, registration);
    if (!contract) continue;
    declareContract(contract);
    const implementation = providedClassOf(module, registration);
    if (implementation) implementContract(implementation, contract);
  }
}

export function hasContract(type: Class): boolean {
  return methodLevelsOf(type).some(({ isContract }) => isContract);
}

/** The methods of users' classes are wrapped, but not those of a Map, the functions of a plain object or arrow fields. */
export function unwrappedContractMethods({ catalog }: Engine, contract: Class, provided: object): DeclarationWarning[] {
  const type = classOf(provided);
  const isLinked = type && methodLevelsOf(type).some(({ prototype }) => prototype === contract.prototype);
  const isUnwrapped = (name: string): boolean => {
    if (type && name in type.prototype) return !isLinked;
    const own: unknown = Object.getOwnPropertyDescriptor(provided, name)?.value;
    // The mocks of jest, Vitest and node:test stand in for the checks too.
    return typeof own === 'function' && !('mock' in own);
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
