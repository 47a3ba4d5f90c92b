import type { JsonSchema } from '../../../core/src/index.js';
import {
  allOf,
  anything,
  bigIntKeywords,
  isEmptySchema,
  type ObjectShape,
  schemaOf,
  type Shape,
  typesIn,
} from '../../../core/src/internal.js';
import { apiMediaTypesOf, apiParametersOf } from '../../../nest/src/internal.js';
import type { Components } from './components.js';
import { type Operation, type Parameter, referencesIn, without } from './openapi.js';
import type { Route, RouteArgument } from './routes.js';
import type { Upload } from './uploads.js';

/** One argument of a handler, with what its constraints accept. */
export interface Input {
  readonly argument: RouteArgument;
  readonly shape: Shape;
  /** Whether the constraints, and not a pipe or a guess, decide if it may be left out. */
  readonly decidesPresence: boolean;
}

/** What `@ApiQuery`, `@ApiParam`, `@ApiHeader` or `@ApiBody` was given. */
type Declared = Parameter & { readonly type?: unknown };

const listStyles = new Map<string | undefined, string>([
  [',', 'form'],
  ['|', 'pipeDelimited'],
  [' ', 'spaceDelimited'],
]);

export function describeRequest(
  operation: Operation,
  route: Route,
  inputs: readonly Input[],
  upload: Upload | undefined,
  components: Components,
): void {
  const declared = apiParametersOf<Declared>(route.controller, route.method);
  for (const input of inputs.filter(({ argument }) => argument.in !== 'body')) {
    dropDisplaced(operation, input, components);
    for (const [name, shape] of parametersOf(input, components)) {
      const place = { name, in: input.argument.in };
      const isSame = (other: Parameter): boolean =>
        other.in === place.in &&
        (place.in === 'header' ? other.name?.toLowerCase() === name.toLowerCase() : other.name === name);
      const parameters = (operation.parameters ??= []);
      const parameter = parameters.find(isSame) ?? (parameters[parameters.length] = place);
      describeParameter(parameter, { ...input, shape }, declared.find(isSame), components);
    }
  }
  const bodies = inputs.filter(({ argument }) => argument.in === 'body');
  const declaredBody = declared.find((entry) => entry.in === 'body');
  if (bodies.length > 0) describeBody(operation, bodies, declaredBody, components);
  if (!upload) return;
  const body = (operation.requestBody ??= {});
  const written = Object.values(body.content ?? {})[0];
  const media = isTypeGiven(declaredBody) ? written : { ...written, schema: formOf(bodies, upload, components) };
  // @nestjs/swagger says JSON wherever `@ApiConsumes` says nothing.
  const isChosen = apiMediaTypesOf(route.controller, route.method, 'consumes').length > 0;
  body.content = { ...(isChosen && body.content), 'multipart/form-data': { ...media } };
  if (!declaredBody) body.required = body.required === true || upload.isRequired;
}

/**
 * The schema of a multipart form, as one flat object. A class's component may refuse unknown keys, and so would refuse
 * the files. Null is left out, since a form cannot send it.
 */
function formOf(bodies: readonly Input[], { files, takesAnyName }: Upload, components: Components): JsonSchema {
  const fields = [...bodies.flatMap((input) => parametersOf(input, components)), ...files];
  const required = [...new Map(fields)].filter(([, { optional }]) => !optional).map(([name]) => name);
  return components.dialect({
    type: 'object',
    properties: Object.fromEntries(fields.map(([name, { schema }]) => [name, schema])),
    ...(required.length > 0 && { required }),
    ...(takesAnyName && { additionalProperties: true }),
  });
}

/** @ApiBody says String when it is given no type. */
function isTypeGiven(declared: Declared | undefined): boolean {
  return declared !== undefined && (declared.schema !== undefined || declared.type !== String);
}

/** A whole query, or all the headers or path parameters, stands for each of its class's properties. */
function parametersOf(input: Input, components: Components): [string, Shape][] {
  if (input.argument.name !== undefined) return [[input.argument.name, input.shape]];
  return objectsOf(input, components).flatMap((object) => [...components.propertiesOf(object)]);
}

function objectsOf({ shape: { schema } }: Input, { writer }: Components): ObjectShape[] {
  return referencesIn([schema.$ref, schema.allOf]).flatMap((name) => writer.definitions.get(name) ?? []);
}

/** @nestjs/swagger lists a property under its own name, which `From` has made an unknown key. */
function dropDisplaced(operation: Operation, input: Input, components: Components): void {
  if (input.argument.name !== undefined) return;
  const displaced = objectsOf(input, components).flatMap(({ model }) =>
    [...model.properties.values()].flatMap(({ key, element }) => (element.inputKey === undefined ? [] : key)),
  );
  operation.parameters &&= operation.parameters.filter(
    (parameter) => parameter.in !== input.argument.in || !displaced.includes(parameter.name as string),
  );
}

function describeParameter(
  parameter: Parameter,
  input: Input,
  declared: Declared | undefined,
  components: Components,
): void {
  const { argument, shape, decidesPresence } = input;
  if ('content' in parameter) return;
  const ours = { ...shape, schema: asText(shape.schema) };
  // What @nestjs/swagger made of a class's properties is in the shape already.
  const theirs = (declared || argument.name !== undefined) && parameter.schema;
  const isTyped = declared !== undefined && (declared.type !== undefined || declared.schema !== undefined);
  const { description, ...schema } = theirs
    ? components.overlay(ours, { schema: theirs, isTyped }).schema
    : ours.schema;

  if (description !== undefined) parameter.description ??= description;
  if (argument.in === 'path') parameter.required = true;
  else if (!declared && (decidesPresence || parameter.required === undefined)) parameter.required = !shape.optional;
  if (shape.asText && shape.asText.separator === undefined) {
    for (const keyword of ['schema', 'style', 'explode']) Reflect.deleteProperty(parameter, keyword);
    Object.assign(parameter, { content: { 'application/json': { schema: components.dialect(schema) } } });
    return;
  }
  // OpenAPI has no style for other separators. The default style then applies, in which the key is repeated.
  const style = argument.in === 'query' ? listStyles.get(shape.asText?.separator) : undefined;
  if (style && parameter.style === undefined) Object.assign(parameter, { style, explode: false });
  // A reference may also be to a named enum.
  const isClass = referencesIn([schema.$ref, schema.allOf]).some((name) => components.writer.definitions.has(name));
  if (argument.in === 'query' && (isClass || schema.type === 'object')) parameter.style ??= 'deepObject';
  // Cookie parsers keep only the first of a repeated name.
  if (argument.in === 'cookie' && (isClass || ['array', 'object'].includes(schema.type as string)))
    parameter.explode ??= false;
  // OpenAPI defines `deepObject` only with `explode: true`, and the default is false.
  if (parameter.style === 'deepObject') parameter.explode ??= true;
  parameter.schema = components.dialect(schema);
}

/** Text is converted to the first type that the constraints accept. */
function asText(schema: JsonSchema): JsonSchema {
  const [type, ...others] = typesIn(schema);
  // In text a bigint of any size is an integer.
  const isBigInt = schema.pattern === bigIntKeywords.pattern;
  const inapplicable = [
    ...Object.keys(isBigInt ? bigIntKeywords : {}).filter((keyword) => schema[keyword] === bigIntKeywords[keyword]),
    ...['minProperties', 'maxProperties'],
    ...(type === 'array' ? ['additionalProperties', 'minLength', 'maxLength'] : ['items', 'minItems', 'maxItems']),
  ];
  return others.length === 0 ? schema : { ...without(schema, inapplicable), type };
}

function describeBody(
  operation: Operation,
  inputs: readonly Input[],
  declared: Declared | undefined,
  components: Components,
): void {
  const ours = allOf([
    ...inputs.flatMap(({ argument, shape }) => (argument.name === undefined ? [shape] : [])),
    fieldsOf(inputs),
  ]);
  if (isEmptySchema(ours.schema)) return;
  const body = (operation.requestBody ??= {});
  const isTyped = isTypeGiven(declared);
  for (const media of Object.values((body.content ??= { 'application/json': {} }))) {
    const { schema } = media.schema ? components.overlay(ours, { schema: media.schema, isTyped }) : ours;
    media.schema = components.dialect(schema);
  }
  if (!declared && (body.required === undefined || inputs.every((input) => input.decidesPresence))) {
    body.required = !ours.optional;
  }
}

/** The object that the `@Body('name')` arguments are taken from. */
function fieldsOf(inputs: readonly Input[]): Shape {
  const fields = inputs.filter(({ argument }) => argument.name !== undefined);
  if (fields.length === 0) return anything;
  const required = fields.filter(({ shape }) => !shape.optional).map(({ argument }) => argument.name);
  const properties = Object.fromEntries(fields.map(({ argument, shape }) => [argument.name, schemaOf(shape)]));
  const schema = { type: 'object', properties, ...(required.length > 0 && { required }) };
  return { ...anything, schema, optional: required.length === 0 };
}
