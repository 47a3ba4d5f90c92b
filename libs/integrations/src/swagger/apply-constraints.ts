import type { INestApplication } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { OpenAPIObject } from '@nestjs/swagger';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import {
  cascades,
  type Catalog,
  type Element,
  inspectMethod,
  type MethodModel,
  nameOf,
  resultElementOf,
  SchemaWriter,
  type Shape,
} from '../../../core/src/internal.js';
import type { ValidationModuleOptions } from '../../../nest/src/index.js';
import { applicationOf, describeMethod, handlerOf, type MethodDescription } from '../../../nest/src/internal.js';
import { withLegalNames } from './component-names.js';
import { Components } from './components.js';
import { dialectOf } from './dialect.js';
import { DocumentedClasses } from './documented-classes.js';
import { describeFault, ownStatusesOf } from './fault-response.js';
import { type Document, type Operation, referencesIn } from './openapi.js';
import { describeRequest, type Input } from './request.js';
import { routeArgumentsOf, type Route, Routes } from './routes.js';
import { describeSuccess } from './success-response.js';
import { uploadOf } from './uploads.js';

/** The options of `applyConstraints`. */
export interface ApplyConstraintsOptions {
  /**
   * Gives each success response the schema of the route's result, unless you wrote one. Default true. Turn it off if an
   * interceptor reshapes results, as one does that wraps them in `{ data }`.
   * @example `applyConstraints(app, document, { results: false })`
   */
  readonly results?: boolean;
}

/** An operation of a `@Validated` route. */
interface ValidatedOperation {
  readonly operation: Operation;
  readonly route: Route;
  readonly description: MethodDescription;
  readonly model: MethodModel;
}

/**
 * A copy of the OpenAPI document in which each `@Validated` route shows its constraints, its result and the faults that
 * it gives.
 * @example `SwaggerModule.setup('docs', app, applyConstraints(app, SwaggerModule.createDocument(app, config)));`
 */
export function applyConstraints(
  app: INestApplication,
  document: OpenAPIObject,
  { results = true }: ApplyConstraintsOptions = {},
): OpenAPIObject {
  const { validator, options } = applicationOf(app.get(ModuleRef));
  const { engine } = validator;
  const { catalog } = engine;
  const original = document as unknown as Document;
  const copy = JSON.parse(JSON.stringify(original)) as Document;
  const documented = new DocumentedClasses(app, original);
  const components = new Components(engine, documented, dialectOf(copy.openapi), new Set(referencesIn(original)));
  // Uploads get a writer of their own, so that the classes which describe files do not become components.
  const scratch = new SchemaWriter(catalog, engine.options.unknownProperties, { referenceTo: (name) => name });
  const operations = validatedOperationsOf(copy, new Routes(app), catalog, options);

  for (const validated of operations) {
    const { operation, route, description, model } = validated;
    const inputs = inputsOf(validated, components.writer);
    const upload = uploadOf(route, catalog, model, shaper(scratch, validated, 'application', 'file'));
    describeRequest(operation, route, inputs, upload, components);
    const isRefusable = inputs.length > 0 || (upload !== undefined && model.parameters.length > 0);
    const statuses = [...(isRefusable ? [options.status ?? 400] : []), ...ownStatusesOf(catalog, model, description)];
    for (const status of statuses) describeFault(copy, operation, options, status);
  }
  for (const validated of results ? operations : []) {
    const { operation, route, model } = validated;
    const shapeOf = shaper(components.writer, validated, 'result', 'result');
    describeSuccess(operation, route, resultElementOf(catalog, model), shapeOf, components.dialect);
  }
  components.publish(copy);
  return withLegalNames(copy) as unknown as OpenAPIObject;
}

function validatedOperationsOf(
  { paths = {} }: Document,
  routes: Routes,
  catalog: Catalog,
  options: ValidationModuleOptions,
): ValidatedOperation[] {
  return Object.entries(paths).flatMap(([path, item]) =>
    Object.entries(item).flatMap(([verb, operation]) => {
      const route = routes.find(path, verb, operation);
      if (!route) return [];
      const description = describeMethod(route.controller, route.name, options);
      const handler = description.validated && handlerOf(route.controller, route.name);
      if (!handler) return [];
      const model = catalog.methodModel(route.controller, route.name, handler.inputs);
      const { problems } = inspectMethod(catalog, model);
      if (problems.length === 0) return { operation, route, description, model };
      // Release 0.2 did not look at the routes that only `validateHandlers` covers, so those must not stop the start.
      if (!describeMethod(route.controller, route.name).validated) return [];
      throw new ConstraintDeclarationError(problems);
    }),
  );
}

/** An object that has no name is called after its route and its `part` of the call, as in `Users_create_body`. */
function shaper(
  writer: SchemaWriter,
  { route, description }: ValidatedOperation,
  provenance: MethodModel['resultProvenance'],
  part: string,
): (element: Element) => Shape {
  const place = [nameOf(route.controller), route.name, part].join('_');
  return (element) => writer.shapeOf(element, { groups: description.fixedGroups, provenance, place });
}

function inputsOf(validated: ValidatedOperation, writer: SchemaWriter): Input[] {
  const { route, model } = validated;
  return routeArgumentsOf(route).flatMap((argument) => {
    const element = model.parameters.find(({ index }) => index === argument.index)?.element;
    // Behind `@Param('id', UserByIdPipe)` the constraints describe the pipe's result, not what the client sends.
    const isReplaced =
      argument.hasSchema || (argument.hasPipe && argument.name !== undefined && element && cascades(element));
    if (!element || isReplaced) return [];
    const shape = shaper(writer, validated, 'input', argument.name ?? argument.in ?? 'body')(element);
    const hasDefault = model.signature()[argument.index]?.hasDefault ?? false;
    const decidesPresence = !argument.hasPipe && (hasDefault || element.nodes.length > 0);
    return { argument, shape: { ...shape, optional: shape.optional || hasDefault }, decidesPresence };
  });
}
