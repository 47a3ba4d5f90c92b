import type { Element } from '../../elements/element.js';
import { declaredTypeOf } from '../../elements/element-queries.js';
import type { InputBinding, ValueBinding } from '../plan.js';

const emptyList = (): object => [];
const emptyRecord = (): object => ({});
const dropNull = (value: unknown): unknown => value ?? undefined;

/**
 * Makes the empty value for an absent list or map, since protobuf cannot tell the two apart. An optional record gets
 * none: it may be a `Struct`, where they differ.
 */
export function emptyValueOf(element: Element): InputBinding['whenAbsent'] {
  if (element.emitted === Set || declaredTypeOf(element) === 'array') return emptyList;
  const { type, optional, nullable } = element.declared ?? {};
  return (type?.kind === 'record' || type?.kind === 'map') && !optional && !nullable ? emptyRecord : undefined;
}

/** Under `defaults`, the loader gives null for a message that is not set, where generated types say undefined. */
export function unsetAsAbsent({ declared }: Element, next: ValueBinding | undefined): ValueBinding | undefined {
  return declared?.optional && !declared.nullable ? { kind: 'cleaning', convert: dropNull, next } : next;
}
