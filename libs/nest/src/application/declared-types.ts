import type { DynamicModule } from '@nestjs/common';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import {
  type Class,
  type DeclarationProblem,
  defaultTypes,
  isClass,
  nameOf,
  ProjectTypes,
  type TypeTable,
  valueClassFor,
} from '../../../core/src/internal.js';
import type { DeclaredTypes, ValidationModuleOptions } from '../options/validation.options.js';
import { isValidatedInProject } from '../reflection/validated-source.js';
import { howToListClass, howToSupplyTypes } from './missing-types-remedy.js';

const loadedClasses = new WeakMap<DeclaredTypes, readonly Class[]>();

/** Imports the classes of the table, unless that has been done. */
export async function loadDeclaredTypes(declaredTypes: DeclaredTypes): Promise<void> {
  if (loadedClasses.has(declaredTypes)) return;
  if (declaredTypes.format !== 1) {
    const isUnbuilt = !declaredTypes.format;
    throw refusal(
      isUnbuilt ? 'the build has not supplied the types' : 'another release of the library wrote the types',
    );
  }
  const { classes } = declaredTypes as TypeTable;
  const loaded = await Promise.all(classes.map(({ load }) => load()));
  const missing = classes.find((_, index) => !isClass(loaded[index]));
  if (missing) throw refusal(`the types name the class ${missing.name}, which its file does not export`);
  loadedClasses.set(declaredTypes, loaded as Class[]);
}

/**
 * Makes a table the default of the process: for instances made with `new`, for `createValidator` and for
 * `toStandardSchema`, also those that exist already. An application with `ValidationModule` goes by its own options.
 * @example `await useDeclaredTypes(declaredTypes); // in the set-up file of your tests`
 */
export async function useDeclaredTypes(declaredTypes: DeclaredTypes): Promise<void> {
  await loadDeclaredTypes(declaredTypes);
  defaultTypes.source = (valueTypes) => projectTypesOf({ declaredTypes, valueTypes });
}

class DeclaredTypesModule {}

/**
 * A module import that resolves once the types are loaded. Nest awaits imports before it creates any provider, so the
 * types apply even to a call from a constructor.
 */
export async function importAfterLoading(declaredTypes: DeclaredTypes): Promise<DynamicModule> {
  // An error is ignored here, since nothing may be awaiting this promise yet. The validator's provider loads again, and
  // throws.
  await loadDeclaredTypes(declaredTypes).catch(() => undefined);
  return { module: DeclaredTypesModule };
}

/** The declared types of the project. Undefined without the option `declaredTypes`, and until its table is loaded. */
export function projectTypesOf({ declaredTypes, valueTypes }: ValidationModuleOptions): ProjectTypes | undefined {
  const classes = declaredTypes && loadedClasses.get(declaredTypes);
  const isValueClass = (type: Class): boolean => valueClassFor(valueTypes ?? [], type) !== undefined;
  return classes && new ProjectTypes(declaredTypes as TypeTable, classes, { isValueClass });
}

/** Reports a validated class that is missing from the table, since it would be checked without its types. */
export function unknownClassProblems(types: ProjectTypes | undefined, type: Class): DeclarationProblem[] {
  if (!types || types.knows(type) || !isValidatedInProject(type.prototype as object)) return [];
  const problem =
    'it is @Validated, but the declared types do not know it: they are out of date, or its file is not part of their project';
  return [{ code: 'missing-types', location: nameOf(type), problem, remedy: howToListClass }];
}

function refusal(problem: string): ConstraintDeclarationError {
  return new ConstraintDeclarationError({
    code: 'missing-types',
    location: 'The option declaredTypes',
    problem,
    remedy: howToSupplyTypes(),
  });
}
