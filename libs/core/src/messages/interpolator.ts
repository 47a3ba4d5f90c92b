import type { Params } from '../constraints/constraint.js';
import { displayAttribute, displayValue } from './display.js';

/** What an interpolator knows about the violation that it words. */
export interface InterpolationContext {
  /** The violation's code, such as `Min`. */
  readonly code: string;
  /** The constraint's attributes. */
  readonly params: Params;
  /** The value that failed; `'***'` under `@Sensitive()`. */
  readonly validatedValue: unknown;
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

const escapeOrPlaceholder = /\\([\\{}$])|\$\{validatedValue\}|\{([^\\{}]+)\}/g;

/** `open` holds the bundle keys being expanded; one that refers to itself stays as typed. */
function expand(template: string, context: InterpolationContext, open: readonly string[]): string {
  return template.replace(escapeOrPlaceholder, (typed, escaped?: string, name: string = 'validatedValue') => {
    if (escaped !== undefined) return escaped;
    if (name === 'validatedValue') return displayValue(context.validatedValue);
    if (Object.hasOwn(context.params, name)) return displayAttribute(context.params[name]);
    const entry = open.includes(name) ? undefined : context.lookup(name);
    return entry === undefined ? typed : expand(entry, context, [...open, name]);
  });
}
