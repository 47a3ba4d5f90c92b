import type { DeclarationProblem } from '../errors/constraint-declaration.error.js';
import { type Class, nameOf } from '../shared/class.js';
import { unique } from '../shared/collections.js';
import type { Level } from './lineage.js';

interface ForeignStorage {
  readonly validationMetadatas?: Map<unknown, { readonly propertyName?: string; readonly name?: string }[]>;
}

/** class-validator's decorators on a class. Its storage is global, so the package need not be loaded. */
function foreignEntries(prototype: object): readonly { readonly propertyName?: string }[] {
  const { classValidatorMetadataStorage: storage } = globalThis as { classValidatorMetadataStorage?: ForeignStorage };
  const entries = storage?.validationMetadatas instanceof Map && storage.validationMetadatas.get(prototype.constructor);
  return entries || [];
}

function foreignMembers(prototype: object): string[] {
  return unique(foreignEntries(prototype).map(({ propertyName }) => propertyName ?? 'constructor'));
}

function isMethod(prototype: object, member: string): boolean {
  return typeof Object.getOwnPropertyDescriptor(prototype, member)?.value === 'function';
}

/** class-validator's decorators on a method or its parameters, where nothing ever runs them. */
export function misplacedForeignDecorators(prototype: object): DeclarationProblem[] {
  // Most DTOs have no method, and start-up asks this of each.
  if (Reflect.ownKeys(prototype).length === 1 && foreignEntries(prototype).every(({ propertyName }) => propertyName))
    return [];
  return foreignMembers(prototype)
    .filter((member) => isMethod(prototype, member))
    .map((member) => ({
      code: 'foreign-decorator',
      location: `${nameOf(prototype.constructor as Class)}.${member}`,
      problem:
        member === 'constructor'
          ? 'a class-validator decorator is on the class or on a parameter of its constructor, and not on a property'
          : 'a class-validator decorator is on a method or a parameter, where it never runs',
      remedy:
        member === 'constructor'
          ? 'Move it to a property, or write it as a constraint with defineConstraint'
          : 'Import the decorator from nestjs-method-validation',
    }));
}

/** class-validator's decorators on properties, for a validator that has no adapter for them. */
export function unadaptedForeignDecorators(type: Class, levels: readonly Level[]): DeclarationProblem[] {
  const members = levels.flatMap(({ prototype, keeps }) =>
    foreignMembers(prototype).filter((member) => keeps(member) && !isMethod(prototype, member)),
  );
  if (members.length === 0) return [];
  return [
    {
      code: 'foreign-decorator',
      location: nameOf(type),
      problem: `its class-validator decorators (on ${unique(members).join(', ')}) would not run`,
      remedy:
        'Add ruleSources: [classValidatorRules()] from nestjs-method-validation/class-validator, ' +
        'or import the decorators from nestjs-method-validation',
    },
  ];
}
