import type { JsonSchema } from '../../../core/src/index.js';

// The parts of a document that are read or written here, with schemas as plain keywords.

export interface Parameter {
  name?: string;
  in?: string;
  required?: boolean;
  schema?: JsonSchema;
  [field: string]: unknown;
}

export interface RequestBody {
  required?: boolean;
  content?: Record<string, { schema?: JsonSchema }>;
}

export interface Response {
  description?: string;
  content?: RequestBody['content'];
  $ref?: string;
}

export interface Operation {
  operationId?: string;
  parameters?: Parameter[];
  requestBody?: RequestBody;
  responses?: Record<string, Response>;
}

export interface Document {
  openapi: string;
  paths?: Record<string, Record<string, Operation>>;
  components?: { schemas?: Record<string, JsonSchema> };
}

const prefix = '#/components/schemas/';

export function referenceTo(name: string): string {
  return prefix + name;
}

/** The names of the components that a part of a document refers to, at any depth. */
export function referencesIn(part: unknown): string[] {
  if (typeof part === 'string') return part.startsWith(prefix) ? [part.slice(prefix.length)] : [];
  return typeof part === 'object' && part !== null ? Object.values(part).flatMap(referencesIn) : [];
}

export function without(schema: JsonSchema, keywords: readonly string[]): JsonSchema {
  return Object.fromEntries(Object.entries(schema).filter(([keyword]) => !keywords.includes(keyword)));
}
