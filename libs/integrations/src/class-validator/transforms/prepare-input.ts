import type { ValueType } from '../../../../core/src/index.js';
import {
  asSentText,
  type Class,
  converters,
  isObject,
  type PrepareInput,
  Unconvertible,
} from '../../../../core/src/internal.js';
import { transformerStorage } from '../transformer-metadata.js';
import { isCrash } from './crash.js';
import { PLAIN_TO_CLASS } from './executor.js';
import type { Field, Transformer } from './transformer.js';

type Fields = Record<string, unknown>;

/** How a property's value is converted: by class-transformer's rules, or to a type by the stricter ones of binding. */
export type Conversion = 'class-transformer' | ValueType;

export interface Preparation {
  readonly type: Class;
  readonly transformer: Transformer;
  readonly conversions: ReadonlyMap<string, Conversion>;
  /** The property behind each key that `@From` names. */
  readonly aliases: ReadonlyMap<string, string>;
  /** Properties that take no input. */
  readonly dropped: ReadonlySet<string>;
  /** Whether an error that a transform throws on purpose reaches the caller. An `HttpException` always does. */
  readonly rethrows: boolean;
}

/** The classes that have already prepared an object. Each source of a `Mixin` prepares it in turn. */
const histories = new WeakMap<object, readonly Class[]>();

/** Applies class-transformer's decorators to one level of the input. Binding makes the instances, and goes deeper. */
export function preparerOf(preparation: Preparation): PrepareInput | undefined {
  const { type, transformer, conversions, aliases, dropped } = preparation;
  const { selection, fieldAt } = transformer.fieldsOf(type);
  if (selection.isNeutral && conversions.size + dropped.size === 0) return undefined;
  const prepare: PrepareInput = (input, format) => {
    const earlier = histories.get(input) ?? [];
    const prepared: Fields = {};
    for (const key of selection.keysOf(input)) {
      const alias = aliases.get(key);
      const field = fieldAt(alias ?? key);
      const { property } = field;
      if (field.isClosed || dropped.has(property) || (input[key] === undefined && transformer.keepsDefaults)) continue;
      const place = alias ? key : property;
      if (earlier.some((other) => sharesDecorators(type, other, property))) prepared[place] = input[place];
      else prepared[place] = converted(preparation, field, input, key, format);
    }
    histories.set(prepared, [...earlier, type]);
    return prepared;
  };
  const drops = (property: string): boolean => {
    const [key = property] = [...aliases].find(([, aliased]) => aliased === property) ?? [];
    return !selection.keysOf({ [key]: true }).some((read) => read === key || selection.propertyOf(read) === property);
  };
  return Object.assign(prepare, { drops });
}

function converted(preparation: Preparation, field: Field, input: Fields, key: string, format: string): unknown {
  const conversion = preparation.conversions.get(field.property);
  const value = input[key];
  if (conversion === undefined) return value;
  if (conversion !== 'class-transformer') {
    const convert = (member: unknown): unknown => toType(member, conversion, format);
    return Array.isArray(value) ? value.map(convert) : convert(value);
  }
  try {
    return format === 'text' ? convertedText(field, input, key) : field.convert(value, input, {});
  } catch (error) {
    const isHttpException = typeof (error as { getStatus?: unknown } | undefined)?.getStatus === 'function';
    if (isHttpException || (preparation.rethrows && !isCrash(error))) throw error;
    return new Unconvertible('convertible', value);
  }
}

/**
 * Converts a value from a query. Binding has already parsed any JSON in it, but a transform that was written for a pipe
 * expects the text. So the transform gets the text first, and the parsed value only if it does not parse the text.
 */
function convertedText(field: Field, input: Fields, key: string): unknown {
  const [value, text] = [input[key], asSentText(input[key])];
  const fromValue = (): unknown => field.convert(value, input, {});
  if (text === value) return fromValue();
  let result: unknown;
  try {
    result = field.convert(text, { ...input, [key]: text }, {});
  } catch (error) {
    try {
      return fromValue();
    } catch (second) {
      throw isCrash(error) ? second : error;
    }
  }
  if (isParsed(result, text)) return result;
  try {
    return fromValue();
  } catch {
    return result;
  }
}

/**
 * Whether a transform parsed the text. False if the text was passed on, wrapped as by `[value]`, or spread as by
 * `{ ...value }`.
 */
function isParsed(result: unknown, text: unknown): boolean {
  const remains = [text].flat().flatMap((one) => (typeof one === 'string' ? [one, ...(/^[[{]/.exec(one) ?? [])] : []));
  return isObject(result) && !Object.values(result).some((member) => remains.includes(member as string));
}

/** A value that does not convert is returned unchanged, and validation reports it. */
function toType(value: unknown, type: ValueType, format: string): unknown {
  if (typeof value === 'string') return converters.text[type]?.(value) ?? value;
  if (format === 'text' || (typeof value !== 'number' && typeof value !== 'boolean')) return value;
  if (type === 'string') return String(value);
  if (type === 'date' && typeof value === 'number') return new Date(value);
  return type === 'boolean' && (value === 0 || value === 1) ? value === 1 : value;
}

/** True where both classes inherit the property's transform or its new name from one ancestor. */
function sharesDecorators(type: Class, other: Class, property: string): boolean {
  const stepsOf = (owner: Class): unknown[] => [
    ...transformerStorage.findTransformMetadatas(owner, property, PLAIN_TO_CLASS),
    ...transformerStorage.getExposedMetadatas(owner).filter(({ propertyName }) => propertyName === property),
  ];
  const [own, done] = [stepsOf(type), stepsOf(other)];
  return own.length > 0 && own.every((step) => done.includes(step));
}
