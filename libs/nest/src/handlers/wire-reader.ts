import type { ExecutionContext } from '@nestjs/common';
import { cascadesOf, type Element, type Engine, isObject } from '../../../core/src/internal.js';
import type { ClientArgument } from './client-arguments.js';
import { isStructured, type InputStructure, structureOf } from './input-structure.js';
import {
  bracketedValue,
  readDelimited,
  readDelimitedFields,
  readField,
  readFields,
  withoutFields,
} from './wire-forms.js';

/**
 * Turns the text of an HTTP handler's argument into the lists and objects that it stands for. It runs before binding.
 */
export type WireReader = (value: unknown) => unknown;

/** For an argument that arrives as text. Undefined where it declares nothing that has a form of its own. */
export function wireReaderOf(
  { catalog, options }: Engine,
  element: Element,
  argument: ClientArgument,
  all: readonly ClientArgument[],
): WireReader | undefined {
  const { in: place, name } = argument;
  if (place === undefined) return undefined;
  const structure = structureOf(catalog, [element]);
  if (name === undefined) {
    const read = wholeReader(argument, structure);
    const without =
      (isLeftOut: (key: string) => boolean): WireReader =>
      (value) =>
        withoutFields(read ? read(value) : value, isLeftOut);
    const rejects = cascadesOf(element).some(
      (node) => (node.unknownProperties ?? options.unknownProperties.input) === 'reject',
    );
    // Clients and proxies add headers of their own, so only a cascade that says so rejects those.
    const dropsOthers =
      rejects &&
      place === 'header' &&
      !argument.headerPart &&
      !structure.isOpen() &&
      cascadesOf(element).every((node) => !node.unknownProperties);
    if (dropsOthers) return without((key) => !structure.properties().has(key));
    // A key that the handler takes as a separate argument does not count as unknown.
    const taken = all.flatMap((other) =>
      other.in === place && other.name !== undefined && !structure.properties().has(other.name) ? other.name : [],
    );
    if (!rejects || taken.length === 0 || (place !== 'query' && place !== 'path')) return read;
    return without((key) => taken.some((other) => key === other || key.startsWith(`${other}[`)));
  }
  if (!isStructured(structure)) return undefined;
  if (place === 'header' || place === 'path') return (value) => readDelimited(value, structure, place === 'header');
  return (value) => readField(value, structure);
}

/** What `ids[]` and the like hold for `@Query('ids')`, where Nest finds nothing. */
export function bracketedArgument({ in: place, name, read }: ClientArgument, context: ExecutionContext): unknown {
  const mayHaveBrackets = (place === 'query' || place === 'body') && name !== undefined;
  return mayHaveBrackets ? bracketedValue(read?.(context), name) : undefined;
}

function wholeReader({ in: place, headerPart }: ClientArgument, structure: InputStructure): WireReader | undefined {
  const properties = [...structure.properties()];
  const onFields =
    (read: (fields: Record<string, unknown>) => unknown): WireReader =>
    (value) =>
      isObject(value) && !Array.isArray(value) ? read(value as Record<string, unknown>) : value;

  if (place === 'query' || place === 'body') {
    const structured = properties.flatMap(([name, part]) => (isStructured(part) ? name : []));
    return structured.length > 0 || (structure.isObject && isStructured(structure.member()))
      ? onFields((fields) => readFields(fields, structure, structured))
      : undefined;
  }
  const sources = new Map(
    properties.flatMap(([name, part]) => {
      const source = place === 'header' && !headerPart ? name.toLowerCase() : name;
      return source !== name || isStructured(part) ? [[name, source] as const] : [];
    }),
  );
  if (sources.size === 0) return undefined;
  return onFields((fields) => readDelimitedFields(fields, structure, sources, place === 'header'));
}
