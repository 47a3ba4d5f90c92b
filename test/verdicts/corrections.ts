import type { Change } from './matrix.js';

/** Changed verdicts of one kind. A change counts for the first correction of its list that covers it. */
export interface Correction {
  /** Why the earlier verdict was wrong, or why the later one stays. */
  readonly reason: string;
  readonly covers: (change: Change) => boolean;
  /** How many cells it covers, so that a wide `covers` cannot hide a later change. */
  readonly cells: number;
}

const isErased = ({ type }: Change) => type === 'erased' || type === 'none';
const isRefusal = (verdict: string) => verdict.startsWith('refused');
const isPlainObject = ({ value }: Change) => value.startsWith('{') || value === 'an object without a prototype';
const isInstance = (change: Change) =>
  /Line$|another class/.test(change.value) ||
  (change.type === 'Line' && change.way !== 'validate' && isPlainObject(change));

/** What today's source answers differently from the latest release. docs/upgrading.md tells users of each. */
export const sinceLatestRelease: Correction[] = [
  {
    reason: 'No JSON could fill a declared bigint. It takes a safe integer or a string of digits.',
    covers: ({ rule, type, way, before }) =>
      type === 'BigInt' && (way === 'json' || rule === 'ParseJson') && before === 'refused: field Type',
    cells: 786,
  },
  {
    reason: "Under 'strip', a union kept the unchecked keys of an alternative that failed.",
    covers: ({ rule, before, after }) => rule === 'AnyOf classes strip' && !isRefusal(before) && !isRefusal(after),
    cells: 6,
  },
];

/** What each release answers differently from the one before it. */
export const byRelease: Record<string, Correction[]> = {
  '0.1.0': [],
  '0.2.0': [
    {
      reason: 'ISO 8601 allows an offset without a colon, so such text is a date.',
      covers: ({ value, before }) => value.endsWith('+0100"') && isRefusal(before),
      cells: 164,
    },
    {
      reason: 'IsoDate and IsoDateTime refused every Date, and so all input for a property that is declared as one.',
      covers: ({ rule, type, value, after }) =>
        rule.startsWith('IsoDate') && (type === 'Date' || value.includes(' Date')) && !isRefusal(after),
      cells: 50,
    },
    {
      reason:
        'Size and NotEmpty count the keys of a record. This is a regression for `string[] | null`, which now takes an ' +
        'object. It stays, because TypeScript emits the same type for a Record, and programs rely on either answer.',
      covers: (change) => /Size|NotEmpty/.test(change.rule) && isErased(change) && isPlainObject(change),
      cells: 456,
    },
    {
      reason: 'An empty text field counts as missing unless the field is a string, and a union of classes is not one.',
      covers: ({ rule, way, value }) => rule.startsWith('AnyOf classes') && way === 'text' && value === '""',
      cells: 4,
    },
    {
      reason: 'Text was not converted beneath AnyOf, so a union of classes refused a number from a form.',
      covers: ({ rule, way, value }) => rule.startsWith('AnyOf classes') && way === 'text' && value === '{"qty":"1"}',
      cells: 6,
    },
    {
      reason:
        "Binding follows the alternatives of AnyOf, where it ignored their 'strip'. It makes a plain object, also " +
        'where the property is declared as one of the classes, since the value may be of another.',
      covers: ({ rule, before, after }) => rule.startsWith('AnyOf classes') && !isRefusal(before) && !isRefusal(after),
      cells: 52,
    },
    {
      reason: 'RFC 1123 says that a host name is never dotted decimal.',
      covers: ({ rule, value, after }) => rule === 'Hostname' && /^"[\d.]+"$/.test(value) && isRefusal(after),
      cells: 56,
    },
    {
      reason: 'RFC 5321 limits the part before the at sign to 64 octets, and Email counted characters.',
      covers: ({ value, after }) => value.startsWith('"éé') && isRefusal(after),
      cells: 42,
    },
    {
      reason: 'An iterator passed for an object whose properties are all missing. It is a Type violation.',
      covers: ({ value, after }) => value === 'an iterator' && after === 'refused: field Type',
      cells: 39,
    },
    {
      reason: 'An instance that a built-in cannot judge is still refused, but as a Type violation.',
      covers: (change) =>
        isInstance(change) && isRefusal(change.before) && change.after.startsWith('refused: field Type'),
      cells: 2846,
    },
  ],
};
