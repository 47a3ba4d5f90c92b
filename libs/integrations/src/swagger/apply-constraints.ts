import type { INestApplication } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import type { OpenAPIObject } from '@nestjs/swagger';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import { cascades, type Engine, inspectMethod } from '../../../core/src/internal.js';
import { applicationOf, describeMethod, handlerOf } from '../../../nest/src/internal.js';
import { withLegalNames } from './component-names.js';
import { Components } from './components.js';
import { dialectOf } from './dialect.js';
import { DocumentedClasses } from './documented-classes.js';
import { describeFault } from './fault-response.js';
import { type Document, referencesIn } from './openapi.js';
import { describeRequest, type Input } from './request.js';
import { argumentsOf, type Route, Routes } from './routes.js';

/**
 * A copy of the OpenAPI document in which each `@Validated` route shows its constraints and the fault that they give.
 * @example `SwaggerModule.setup('docs', app, applyConstraints(app, SwaggerModule.createDocument(app, config)));`
 */
export function applyConstraints(app: INestApplication, document: OpenAPIObject): OpenAPIObject {
  const { validator, options } = applicationOf(app.get(ModuleRef));
  const original = document as unknown as Document;
  const result = JSON.parse(JSON.stringify(original)) as Document;
  const components = new Components(validator.engine, new DocumentedClasses(app, original), dialectOf(result.openapi));
  const routes = new Routes(app);

  for (const [path, item] of Object.entries(result.paths ?? {})) {
    for (const [verb, operation] of Object.entries(item)) {
      const route = routes.find(path, verb, operation);
      const inputs = route ? inputsOf(route, validator.engine, components) : [];
      if (!route || inputs.length === 0) continue;
      describeRequest(operation, route, inputs, components);
      describeFault(result, operation, options);
    }
  }
  components.publish(result, new Set(referencesIn(original)));
  return withLegalNames(result) as unknown as OpenAPIObject;
}

function inputsOf(route: Route, { catalog }: Engine, { writer }: Components): Input[] {
  const { controller, name } = route;
  const { validated, fixedGroups } = describeMethod(controller, name);
  const handler = handlerOf(controller, name);
  if (!validated || !handler) return [];
  const method = catalog.methodModel(controller, name, handler.inputs);
  const { problems } = inspectMethod(catalog, method);
  if (problems.length > 0) throw new ConstraintDeclarationError(problems);

  return argumentsOf(route).flatMap((argument) => {
    const element = method.parameters.find(({ index }) => index === argument.index)?.element;
    // Behind `@Param('id', UserByIdPipe)` the constraints describe the pipe's result, not what the client sends.
    const isReplaced =
      argument.hasSchema || (argument.hasPipe && argument.name !== undefined && element && cascades(element));
    if (!element || isReplaced) return [];
    const shape = writer.shapeOf(element, fixedGroups);
    const hasDefault = method.signature()[argument.index]?.hasDefault ?? false;
    const decidesPresence = !argument.hasPipe && (hasDefault || element.nodes.length > 0);
    return { argument, shape: { ...shape, optional: shape.optional || hasDefault }, decidesPresence };
  });
}
