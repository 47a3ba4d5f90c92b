import type { Params } from '../constraints/constraint.js';
import { displayAttribute, displayValue } from './display.js';

/** What an interpolator knows about the violation whose message it writes. */
export interface InterpolationContext {
  /** The violation's code, such as `Min`. */
  readonly code: string;
  /** The constraint's attributes. */
  readonly params: Params;
  /** The value that failed; `'***'` under `@Sensitive()`. */
  readonly validatedValue: unknown;
  /** What `{field}` stands for: the last name in the path, as the client knows it. Empty for a whole object. */
  readonly field?: string;
  /** The locale that was asked for. */
  readonly locale: string;
  /** The bundle entry for `key` in this locale, or in one that it falls back to. */
  lookup(key: string): string | undefined;
}

/** Turns a template into a message. */
export interface MessageInterpolator {
  /** The message for a template, which may also be a bundle key. */
  interpolate(template: string, context: InterpolationContext): string;
}

/**
 * Inserts attributes, bundle entries and the value. Nothing is evaluated, and inserted text is not read again.
 * @example `messageInterpolator: { interpolate: (...args) => defaultMessageInterpolator.interpolate(...args).trim() }`
 */
export const defaultMessageInterpolator: MessageInterpolator = Object.freeze({
  interpolate: (template: string, context: InterpolationContext) =>
    expand(context.lookup(template) ?? template, context, [template]),
});

const escapeOrPlaceholder = /\\([\\{}$])|\$\{validatedValue\}|\{([^\\{}][^\\{}]*)\}/g;

/** `open` holds the bundle keys being expanded; one that refers to itself stays as typed. */
function expand(template: string, context: InterpolationContext, open: readonly string[]): string {
  return template.replace(escapeOrPlaceholder, (typed, escaped?: string, name: string = 'validatedValue') => {
    if (escaped !== undefined) return escaped;
    if (name === 'validatedValue') return displayValue(context.validatedValue);
    if (Object.hasOwn(context.params, name)) return displayAttribute(context.params[name]);
    const entry = open.includes(name) ? undefined : context.lookup(name);
    if (entry !== undefined) return expand(entry, context, [...open, name]);
    return name === 'field' ? (fieldName(context, open) ?? typed) : typed;
  });
}

/** The name may be a client's text, as that of an unknown property is, so only a bundle's entry for it is expanded. */
function fieldName(context: InterpolationContext, open: readonly string[]): string | undefined {
  const { field } = context;
  const key = `field.${field}`;
  const entry = field === undefined || open.includes(key) ? undefined : context.lookup(key);
  return entry === undefined ? field : expand(entry, context, [...open, key]);
}
