import type { ValidationPipeOptions } from '@nestjs/common';
import {
  type Catalog,
  type ClassModel,
  type DeclarationWarning,
  elementsOf,
  inspectElements,
  nameOf,
  warningsOf,
} from '../../../../core/src/internal.js';
import { untypedNestedProperties } from './nested-classes.js';

const code = 'pipe-only-declaration';

/** What the pipe leaves unchecked in one class. */
export function pipeWarningsOf(
  model: ClassModel,
  catalog: Catalog,
  options: ValidationPipeOptions,
): DeclarationWarning[] {
  const { type } = model;
  if (!type) return [];
  const untyped = untypedNestedProperties(type, options.transformOptions).map(([key, held]) => ({
    code,
    location: `${nameOf(type)}.${key}`,
    problem: `without @Type it stays a plain object, so the constraints of ${nameOf(held)} do not run`,
    remedy: `Add @Type(() => ${nameOf(held)})`,
  }));
  const problems = [...model.problems, ...inspectElements(catalog, elementsOf(model), 'shallow').problems];
  return [
    ...problems.map((problem) => ({ ...problem, code })),
    ...untyped,
    // The other warnings concern only our own checks of the class.
    ...warningsOf(catalog, [], [model]).filter((warning) => warning.code === code || warning.code === 'mapped-type'),
  ];
}
