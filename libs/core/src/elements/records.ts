import type { Definition } from '../constraints/definition.js';
import { getOrCreate } from '../shared/collections.js';
import { isPlainObject } from '../shared/value-types.js';
import type { ElementNode } from './element.js';

/**
 * Decides whether `Size` and `NotEmpty` accept a record here. They count a record's keys, but must not let an object
 * pass as a string. TypeScript emits `Object` both for a `Record` and for `string | null`, so the element's other rules
 * decide.
 */
export function withRecordsInPlace(nodes: ElementNode[], emitted: unknown, isMember: boolean): ElementNode[] {
  if (!nodes.some(countsKeys) || nodes.some(namesRecord)) return nodes;
  // No member has a recorded type, and `Each(Size(…))` is nearly always about strings.
  const isBareMember = isMember && !nodes.some((node) => node.kind === 'container');
  const mayBeRecord = emitted === Object || (emitted === undefined && !isBareMember);
  const narrowed = mayBeRecord ? withoutOperators : withoutRecords;
  return nodes.map((node) =>
    node.kind === 'check' && countsKeys(node)
      ? { ...node, use: { ...node.use, definition: narrowed(node.use.definition) } }
      : node,
  );
}

function countsKeys(node: ElementNode): boolean {
  return node.kind === 'check' && node.use.definition.accepts?.includes('object') === true;
}

function namesRecord(node: ElementNode): boolean {
  return (node.kind === 'type' && node.type === 'object') || (node.kind === 'container' && node.over === 'keys');
}

/** Whether an object looks like a query operator. A database would treat `{ "$ne": null }` as a condition. */
const isOperator = (value: unknown): boolean =>
  isPlainObject(value) && Object.keys(value).some((key) => key.startsWith('$'));

const withoutOperators = refusing(isOperator, () => ({ givesUpOn: () => isOperator }));
const withoutRecords = refusing(isPlainObject, ({ accepts }) => ({
  accepts: accepts?.filter((type) => type !== 'object'),
}));

function refusing(
  isRefused: (value: unknown) => boolean,
  changesTo: (definition: Definition) => Partial<Definition>,
): (definition: Definition) => Definition {
  const variants = new WeakMap<Definition, Definition>();
  return (definition) =>
    getOrCreate(variants, definition, () => ({
      ...definition,
      ...changesTo(definition),
      test: (params) => {
        const test = definition.test?.(params);
        return (value) => !isRefused(value) && test?.(value) === true;
      },
    }));
}
