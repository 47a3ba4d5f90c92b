import { ConstraintDeclarationError } from '../../../core/src/index.js';
import { type DocumentNode, quote } from './document.js';

/**
 * The classes or constraint factories that a mapping file may name. In a list each is known by its own name, and in an
 * object by its key.
 */
export type ListOrRecord<T> = readonly T[] | Readonly<Record<string, T>>;

export function byName<T extends { readonly name: string }>(option: string, named: ListOrRecord<T>): Map<string, T> {
  const refuse = (problem: string, remedy: string): never => {
    throw new ConstraintDeclarationError({
      code: 'invalid-option',
      location: `loadMappings({ ${option} })`,
      problem,
      remedy,
    });
  };
  const found = new Map<string, T>();
  for (const [key, value] of Object.entries<T>(named as Record<string, T>)) {
    if (typeof value !== 'function') refuse(`entry ${key} is not a class or a factory`, 'Look for an import cycle');
    const name = Array.isArray(named) ? value.name : key;
    if ((found.get(name) ?? value) !== value)
      refuse(`two entries are named ${name}`, 'Pass an object with a key for each');
    found.set(name, value);
  }
  return found;
}

export function refuseName(
  entry: DocumentNode,
  kind: string,
  name: string,
  known: Iterable<string>,
  option: string,
): never {
  const meant = [...known].find((candidate) => candidate.toLowerCase() === name.trim().toLowerCase());
  const remedy = meant ? `Write ${meant}` : `Check the spelling, or pass it in the ${option} option`;
  return entry.refuse(`the ${kind} ${quote(name)} is not known`, remedy);
}
