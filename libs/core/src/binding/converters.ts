import { isObject, isPlainObject, type CheckedType } from '../shared/value-types.js';
import type { Converter, InputFormat } from './plan.js';
import { parseBigInt, parseBoolean, parseDate, parseInteger, parseNumber } from './text.js';

type Parser = (text: string) => unknown;

function fromText(parse: Parser): Converter {
  return (value) => (typeof value === 'string' ? (parse(value) ?? value) : value);
}

/** The gRPC loader gives an int64 as a Long, a string or a number, as its `longs` option says. */
function fromInt64(parse: Parser): Converter {
  return (value) => {
    const digits = typeof value === 'string' ? value : digitsOf(value);
    return digits === undefined ? value : (parse(digits) ?? value);
  };
}

function digitsOf(value: unknown): string | undefined {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return String(value);
  if (!isObject(value)) return undefined;
  const { low, high, unsigned } = value as Record<string, unknown>;
  if (!Number.isInteger(low) || !Number.isInteger(high) || typeof unsigned !== 'boolean') return undefined;
  const bits = (BigInt(high as number) << 32n) | BigInt((low as number) >>> 0);
  return String(unsigned ? BigInt.asUintN(64, bits) : bits);
}

// The years 1 to 9999, as google.protobuf.Timestamp prescribes.
const FIRST_SECOND = -62_135_596_800;
const LAST_SECOND = 253_402_300_799;

/**
 * Converts a `google.protobuf.Timestamp` to a Date, in whole milliseconds. The loader leaves out a member that is zero.
 */
function fromTimestamp(value: unknown): unknown {
  if (!isPlainObject(value)) return json.date(value);
  const { seconds: int64 = 0, nanos = 0, ...others } = value;
  const seconds = fromInt64(parseInteger)(int64);
  const isTimestamp = isWithin(seconds, FIRST_SECOND, LAST_SECOND) && isWithin(nanos, 0, 999_999_999);
  return isTimestamp && Object.keys(others).length === 0 ? new Date(seconds * 1000 + Math.floor(nanos / 1e6)) : value;
}

function isWithin(value: unknown, min: number, max: number): value is number {
  return typeof value === 'number' && value >= min && value <= max;
}

/**
 * Converts a string of digits, or a safe integer, to a bigint. A larger number is refused, since the JSON parser has
 * rounded it.
 */
function jsonBigInt(value: unknown): unknown {
  if (typeof value === 'string') return /^-?\d\d*$/.test(value) ? (parseBigInt(value) ?? value) : value;
  return Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

const json = { date: fromText(parseDate), bigint: jsonBigInt };
const graphql = {
  ...json,
  number: fromText(parseNumber),
  integer: fromText(parseInteger),
  bigint: (value: unknown) => (typeof value === 'string' ? (parseBigInt(value) ?? value) : jsonBigInt(value)),
};

export const converters: Readonly<Record<InputFormat, Partial<Record<CheckedType, Converter>>>> = {
  json,
  graphql,
  text: { ...graphql, bigint: fromText(parseBigInt), boolean: fromText(parseBoolean) },
  grpc: {
    date: fromTimestamp,
    number: fromInt64(parseInteger),
    integer: fromInt64(parseInteger),
    bigint: fromInt64(parseBigInt),
    string: fromInt64(String),
  },
};
