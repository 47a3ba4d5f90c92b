import type { JsonSchema } from '../constraints/definition.js';
import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import { groupsProblem } from '../groups/sequence-problem.js';
import { inspectElements } from '../checks/inspection.js';
import { type Class, nameOf } from '../shared/class.js';
import { asEngineValidator, createValidator } from '../validator/engine-validator.js';
import type { ValidateOptions } from '../validator/options.js';
import type { Validator } from '../validator/validator.js';
import { objectSchema } from './object-schema.js';
import { SchemaWriter } from './schema-writer.js';

/** The options of `toJsonSchema`. */
export interface JsonSchemaOptions extends Pick<ValidateOptions, 'groups' | 'partial'> {
  /** Supplies mappings, rule sources and the `unknownProperties` option. By default only decorators count. */
  readonly validator?: Validator;
}

/**
 * JSON Schema 2020-12 for the JSON that binds to a valid instance. Rules that it cannot express are left out.
 * @example `const schema = toJsonSchema(CreateUser, { groups: [Create] });`
 */
export function toJsonSchema(type: Class, options: JsonSchemaOptions = {}): JsonSchema {
  const { groups = [], partial, validator = createValidator() } = options;
  const { catalog, options: validatorOptions } = asEngineValidator(validator).engine;
  const root = catalog.rootElement(type, partial);
  const problems = [groupsProblem(nameOf(type), groups) ?? [], inspectElements(catalog, [root]).problems].flat();
  if (problems.length > 0) throw new ConstraintDeclarationError(problems);

  const writer = new SchemaWriter(catalog, validatorOptions.unknownProperties, {
    referenceTo: (name, position) => (position === 0 ? '#' : `#/$defs/${encodeURIComponent(name)}`),
  });
  writer.shapeOf(root, { groups, provenance: 'input', place: nameOf(type) });
  const [own, ...nested] = [...writer.definitions].map(([name, shape]) => [name, objectSchema(shape)] as const);
  const schema = {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    ...own?.[1],
    ...(nested.length > 0 && { $defs: Object.fromEntries(nested) }),
  };
  // The caller gets a copy of its own, which shares no list with a constraint.
  return JSON.parse(JSON.stringify(schema)) as JsonSchema;
}
