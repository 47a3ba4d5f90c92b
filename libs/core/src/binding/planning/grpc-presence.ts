import type { Element } from '../../elements/element.js';
import { declaredTypeOf } from '../../elements/element-queries.js';
import type { InputBinding, ValueBinding } from '../plan.js';

const emptyList = (): object => [];
const emptyRecord = (): object => ({});
const dropNull = (value: unknown): unknown => value ?? undefined;

/** Protobuf cannot tell an empty list or map from an absent one. An optional record may be a `Struct`, which can. */
export function emptyValueOf(element: Element): InputBinding['whenAbsent'] {
  if (element.emitted === Set || declaredTypeOf(element) === 'array') return emptyList;
  const { type, optional, nullable } = element.declared ?? {};
  return (type?.kind === 'record' || type?.kind === 'map') && !optional && !nullable ? emptyRecord : undefined;
}

/** Under `defaults`, the loader gives null for a message that is not set, where generated types say undefined. */
export function unsetAsAbsent({ declared }: Element, next: ValueBinding | undefined): ValueBinding | undefined {
  return declared?.optional && !declared.nullable ? { kind: 'cleaning', convert: dropNull, next } : next;
}
