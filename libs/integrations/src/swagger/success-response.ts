import { StreamableFile } from '@nestjs/common';
import type { JsonSchema } from '../../../core/src/index.js';
import { type Element, isEmptySchema, schemaOf, type Shape } from '../../../core/src/internal.js';
import { apiMediaTypesOf, contentTypeOf, kindOf, resultStatusOf } from '../../../nest/src/internal.js';
import type { Dialect } from './dialect.js';
import type { Operation, Response } from './openapi.js';
import type { Route } from './routes.js';

/** What the CLI plugin of @nestjs/swagger writes for a type that it cannot describe. */
const placeholders = ['{"type":"object"}', '{"type":"array","items":{"type":"object"}}'];

/** Gives the success response the result's schema, unless the user wrote one. */
export function describeSuccess(
  operation: Operation,
  route: Route,
  result: Element,
  shapeOf: (element: Element) => Shape,
  dialect: Dialect,
): void {
  const { controller, name, method, owner } = route;
  const status = resultStatusOf(controller, name, method);
  const hasBody = status !== undefined && status >= 200 && status < 300 && status !== 204 && route.verb !== 'head';
  if (!hasBody || kindOf(owner, name, method) === 'generator') return;
  const responses = (operation.responses ??= {});
  const successes = Object.entries(responses).filter(([code]) => code.startsWith('2'));
  if (successes.some(([, response]) => isWritten(response))) return;

  const body = bodyOf(result, shapeOf);
  if (!body) return;
  const response = responses[status] ?? successes[0]?.[1] ?? (responses[status] = { description: '' });
  const chosen = [...apiMediaTypesOf(controller, method, 'produces'), contentTypeOf(method) ?? []].flat();
  const mediaTypes = chosen.length > 0 ? chosen : [body.mediaType];
  response.content = Object.fromEntries(mediaTypes.map((type) => [type, { schema: dialect(body.schema) }]));
}

function isWritten({ content = {}, $ref }: Response): boolean {
  return !!$ref || Object.values(content).some(({ schema }) => !placeholders.includes(JSON.stringify(schema)));
}

function bodyOf(
  result: Element,
  shapeOf: (element: Element) => Shape,
): { mediaType: string; schema: JsonSchema } | undefined {
  if (result.emitted === StreamableFile) {
    return { mediaType: 'application/octet-stream', schema: { type: 'string', format: 'binary' } };
  }
  const { schema, nullable } = shapeOf(result);
  if (isEmptySchema(schema) || schema.type === 'null') return undefined;
  // Nest sends a string as it is, without quotes. A Date or a value type is sent as JSON.
  if (schema.type === 'string' && result.emitted !== Date && !result.valueClass)
    return { mediaType: 'text/plain', schema };
  // Most constraints pass null, so only a declared type shows that the method may return it.
  const mayBeNull = nullable && result.declared?.nullable === true;
  return { mediaType: 'application/json', schema: mayBeNull ? schemaOf({ schema, nullable }) : schema };
}
