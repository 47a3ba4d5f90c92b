import { STATUS_CODES } from 'node:http';
import type { JsonSchema } from '../../../core/src/index.js';
import { canonicalGroup, type Catalog, type MethodModel, nodesThatRun, passesOf } from '../../../core/src/internal.js';
import type { FaultOptions } from '../../../nest/src/index.js';
import type { MethodDescription } from '../../../nest/src/internal.js';
import { type Document, type Operation, referenceTo } from './openapi.js';

const text = { type: 'string' };
const truncated = { type: 'boolean', description: 'There were more violations than are listed' };

/** The statuses that the enforced constraints on a route's arguments name. A bad result is always a server fault. */
export function ownStatusesOf(
  catalog: Catalog,
  model: MethodModel,
  { fixedGroups, reportOnly }: MethodDescription,
): number[] {
  if (reportOnly === true) return [];
  const reported = Array.isArray(reportOnly) ? reportOnly.map(canonicalGroup) : [];
  const passes = passesOf(fixedGroups).map(
    (groups) => new Set([...groups].filter((group) => !reported.includes(group))),
  );
  const elements = [...model.parameters.map(({ element }) => element), model.crossParameter];
  return nodesThatRun(catalog, model, elements, passes, 'closed').flatMap(
    (node) => ('use' in node && node.use?.status) || [],
  );
}

/** Adds the response that a violation gives under a status, unless the user has described that status. */
export function describeFault(document: Document, operation: Operation, options: FaultOptions, status: number): void {
  const { status: usual = 400, format = 'problem' } = options;
  const responses = (operation.responses ??= {});
  if (status in responses) return;
  const description = status === usual ? 'Validation failed' : (STATUS_CODES[status] ?? 'Validation failed');
  if (typeof format === 'function') {
    responses[status] = { description, content: { 'application/json': {} } };
    return;
  }
  const [kind, mediaType, schema] =
    format === 'nest'
      ? ['ValidationFailure', 'application/json', nestSchema(status)]
      : ['ValidationProblem', 'application/problem+json', problemSchema(status, options.exposeValues)];
  const name = status === usual ? kind : `${kind}_${status}`;
  ((document.components ??= {}).schemas ??= {})[name] ??= schema;
  responses[status] = { description, content: { [mediaType]: { schema: { $ref: referenceTo(name) } } } };
}

function problemSchema(status: number, exposeValues = false): JsonSchema {
  const error = {
    type: 'object',
    properties: {
      path: { ...text, example: 'items[1].qty' },
      in: { ...text, enum: ['body', 'path', 'query', 'header'] },
      pointer: { ...text, example: '#/items/1/qty' },
      code: { ...text, example: 'Min' },
      message: { ...text, example: 'must be greater than or equal to 1' },
      // Without `additionalProperties`, generators of TypeScript clients take `params` for an empty object.
      params: { type: 'object', additionalProperties: true, example: { value: 1 } },
      ...(exposeValues && { rejectedValue: {} }),
    },
    required: ['path', 'code', 'message', 'params'],
  };
  return {
    type: 'object',
    properties: {
      type: { ...text, enum: ['about:blank'] },
      title: text,
      status: { type: 'integer', enum: [status] },
      detail: text,
      errors: { type: 'array', items: error },
      truncated,
    },
    required: ['type', 'title', 'status', 'detail', 'errors'],
  };
}

function nestSchema(status: number): JsonSchema {
  return {
    type: 'object',
    properties: {
      message: { type: 'array', items: text },
      error: text,
      statusCode: { type: 'integer', enum: [status] },
      truncated,
    },
    required: ['message', 'error', 'statusCode'],
  };
}
