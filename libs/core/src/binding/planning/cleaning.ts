import type { Cleaning } from '../../constraints/definition.js';
import type { Use } from '../../elements/element.js';
import type { InputFormat, ValueBinding } from '../plan.js';

/** Runs the cleaners from first to last, and then the binding for the format that they leave the value in. */
export function cleaningBinding(
  [first, ...rest]: readonly Use[],
  format: InputFormat,
  bindingFor: (format: InputFormat) => ValueBinding | undefined,
): ValueBinding | undefined {
  if (!first) return bindingFor(format);
  const { convert, parses } = first.definition.cleaning as Cleaning;
  const unparsed = cleaningBinding(rest, format, bindingFor);
  if (!parses) return { kind: 'cleaning', convert, next: unparsed };

  const parsed: ValueBinding = { kind: 'cleaning', convert, next: cleaningBinding(rest, parses.into, bindingFor) };
  // An empty form field is not parsed, so it does not count as malformed JSON.
  const isSkipped = (value: unknown): boolean => value === '' && format === 'text' && parses.into === 'json';
  const absent = emptyAsAbsent(undefined);
  return {
    kind: 'choice',
    choose: (value) => (isSkipped(value) ? absent : parses.takes(value) ? parsed : unparsed),
    takes: () => true,
    variants: unparsed ? [parsed, unparsed] : [parsed],
  };
}

export function emptyAsAbsent(next: ValueBinding | undefined): ValueBinding {
  return { kind: 'cleaning', convert: dropEmpty, next };
}

function dropEmpty(value: unknown): unknown {
  return value === '' ? undefined : value;
}
