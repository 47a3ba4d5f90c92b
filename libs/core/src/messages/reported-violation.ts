import type { Params } from '../constraints/constraint.js';
import type { AddedViolation } from '../constraints/constraint-validator.js';
import { sharedKey } from '../shared/global-state.js';
import { hidden, jsonValue } from './display.js';
import type { Rule } from './rule.js';
import type { PathSegment, Violation } from './violation.js';

/** A violation that has no message yet. */
export interface RawViolation {
  readonly rule: Rule;
  readonly value: unknown;
  /** Set if a validator reported the violation with `addViolation`. */
  readonly added: AddedViolation | undefined;
  /** What `{field}` stands for, where a client knows the value by a name that is not in the path. */
  readonly clientField?: string;
}

export interface Wording {
  readonly template: string;
  readonly message: string;
}

/** The entry point that found a violation. It can report the violation again, as for another locale. */
export interface ViolationSource {
  readonly locales: readonly string[];
  /** Set for a method call, whose paths start with a parameter's name. */
  readonly parameterNames: readonly string[] | undefined;
  report(raw: RawViolation, locale: string): Violation;
  fieldIndexOf(raw: RawViolation): number;
}

/** What faults need to know of a violation, beyond its public members. */
export interface ViolationDetails {
  readonly publicParams: Params;
  /** Fit for JSON and shortened; undefined if the value is sensitive or an object. */
  readonly shownValue: unknown;
  /** The property's name, if the message already contains it, as class-validator's messages do. */
  readonly namedProperty: string | undefined;
  readonly parameterIndex: number | undefined;
  readonly locales: readonly string[];
  translate(locale: string): Violation;
  /** The same violation, with another name for `{field}`. */
  withField(name: string): Violation;
  /**
   * The position in `segments` of the last name, not counting indexes and the keys of records and Maps. -1 if there is
   * none.
   */
  readonly fieldIndex: number;
}

const details = sharedKey('violationDetails');

/** Undefined for a violation that a user made by hand. */
export function detailsOf(violation: Violation): ViolationDetails | undefined {
  return (violation as unknown as Record<symbol, ViolationDetails | undefined>)[details];
}

export function quotesSecret(text: unknown, { rule, value }: RawViolation): boolean {
  const isScalar = (candidate: unknown): boolean => ['string', 'number', 'bigint'].includes(typeof candidate);
  return (
    isScalar(text) && isScalar(value) && value !== '' && rule.isSensitive() && String(text).includes(String(value))
  );
}

export function paramsOf(raw: RawViolation): Params {
  const { rule, added } = raw;
  if (!added?.params) return rule.params;
  const safe = Object.entries(added.params).map(([name, param]) => [name, quotesSecret(param, raw) ? hidden : param]);
  return Object.freeze({ ...rule.params, ...(Object.fromEntries(safe) as Params) });
}

export function visibleValueOf({ rule, value }: RawViolation): unknown {
  return rule.isSensitive() ? undefined : value;
}

/** `invalidValue` is a getter for a private field, which is far cheaper than defining a non-enumerable property. */
export class ReportedViolation implements Violation {
  // With `declare`, each field is set once. A class field would be defined first and assigned afterwards.
  declare readonly code: string;
  declare readonly message: string;
  declare readonly messageTemplate: string;
  declare readonly params: Params;
  declare readonly payload?: unknown;
  declare readonly status?: number;
  declare readonly path: string;
  declare readonly segments: readonly PathSegment[];
  readonly #raw: RawViolation;
  readonly #source: ViolationSource;
  readonly #locale: string;

  constructor(
    raw: RawViolation,
    path: string,
    segments: readonly PathSegment[],
    wording: Wording,
    source: ViolationSource,
    locale: string,
  ) {
    this.code = raw.added?.code ?? raw.rule.code;
    this.message = wording.message;
    this.messageTemplate = wording.template;
    this.params = paramsOf(raw);
    this.path = path;
    this.segments = segments;
    if (raw.rule.payload !== undefined) this.payload = raw.rule.payload;
    const status = raw.added?.status ?? raw.rule.status;
    if (status !== undefined) this.status = status;
    this.#raw = raw;
    this.#locale = locale;
    this.#source = source;
  }

  get invalidValue(): unknown {
    return visibleValueOf(this.#raw);
  }

  get [details](): ViolationDetails {
    const { publicParams } = this.#raw.rule;
    const isPublic = ([name]: [string, unknown]): boolean => publicParams === 'all' || publicParams.includes(name);
    const parameterIndex = this.#source.parameterNames?.indexOf(this.segments[0] as string) ?? -1;
    return {
      publicParams: Object.fromEntries(Object.entries(this.params).filter(isPublic)),
      shownValue: jsonValue(this.invalidValue),
      namedProperty: this.#raw.rule.namedProperty,
      parameterIndex: parameterIndex < 0 ? undefined : parameterIndex,
      locales: this.#source.locales,
      translate: (locale) => this.#source.report(this.#raw, locale),
      withField: (clientField) => this.#source.report({ ...this.#raw, clientField }, this.#locale),
      fieldIndex: this.#source.fieldIndexOf(this.#raw),
    };
  }
}
