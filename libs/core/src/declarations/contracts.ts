// A contract is an abstract class that serves as a provider's token. `implements` leaves no trace at run time, so the
// host says which classes implement it.
import type { Class } from '../shared/class.js';
import { sharedState } from '../shared/global-state.js';
import { type Level, levelsOf } from './lineage.js';

const contracts = sharedState('contracts', () => new WeakSet<object>());
const levelsWithContracts = sharedState('levelsWithContracts', () => new WeakMap<object, readonly Level[]>());

/**
 * Registers a contract. A mapping may then name methods that the class lacks, since only an implementation has them.
 */
export function declareContract(contract: Class): void {
  contracts.add(contract.prototype as object);
}

export function isContract(type: Class): boolean {
  return contracts.has(type.prototype as object);
}

/** Makes the constraints on the methods of `contract` hold for `implementation`. False if that changes nothing. */
export function implementContract(implementation: Class, contract: Class): boolean {
  // A built-in class such as Map is left alone, since its methods serve the whole process.
  if (Function.prototype.toString.call((implementation.prototype as object).constructor).endsWith('[native code] }'))
    return false;
  const known = methodLevelsOf(implementation);
  const added = levelsOf(contract).filter(({ prototype }) => !known.some((level) => level.prototype === prototype));
  if (added.length === 0) return false;
  const levels = [...added.map((level) => ({ ...level, isContract: true })), ...known];
  levelsWithContracts.set(implementation.prototype as object, levels);
  return true;
}

/** `levelsOf(type)` after the levels of its contracts. It gives another array once a contract is added. */
export function methodLevelsOf(type: Class): readonly Level[] {
  return levelsWithContracts.get(type.prototype as object) ?? levelsOf(type);
}
