import { isDate } from '../../../shared/value-types.js';

export const msPerDay = 86_400_000;
const minutesPerDay = 1440;

// These only test the form. The numbers are then read by position, which is several times faster than capturing them.
const dateText = /^\d\d\d\d-\d\d-\d\d$/;
const dateTimeTexts = {
  rfc3339: /^\d\d\d\d-\d\d-\d\d[Tt]\d\d:\d\d:\d\d(?:\.\d\d*)?(?:[Zz]|[+-]\d\d:\d\d)$/,
  iso8601: /^\d\d\d\d-\d\d-\d\d[Tt]\d\d:\d\d(?::\d\d(?:\.\d\d*)?)?(?:[Zz]|[+-]\d\d:?\d\d)?$/,
};

const minus = 0x2d;
const dot = 0x2e;
const colon = 0x3a;
const daysBeforeMonth = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
/** From 1 January of the year 0. */
const daysBefore1970 = 719_528;

const digitAt = (text: string, index: number): number => text.charCodeAt(index) - 0x30;
const twoDigitsAt = (text: string, index: number): number => digitAt(text, index) * 10 + digitAt(text, index + 1);

/** The days from 1970 to the `YYYY-MM-DD` that the text starts with, or NaN if there is no such day. */
function daysOf(text: string): number {
  const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
  const month = twoDigitsAt(text, 5);
  const day = twoDigitsAt(text, 8);
  if (month < 1 || month > 12 || day < 1) return NaN;
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const dayOfYear = (daysBeforeMonth[month - 1] as number) + (month > 2 ? leapDay : 0) + day - 1;
  if (dayOfYear >= (daysBeforeMonth[month] as number) + (month > 1 ? leapDay : 0)) return NaN;
  const earlierLeapDays = ((year + 3) >> 2) - (((year + 99) / 100) | 0) + (((year + 399) / 400) | 0);
  return year * 365 + earlierLeapDays + dayOfYear - daysBefore1970;
}

/** The start of a `YYYY-MM-DD` day in UTC, or NaN. */
export function parseIsoDate(text: string): number {
  return dateText.test(text) ? daysOf(text) * msPerDay : NaN;
}

/**
 * The milliseconds since 1970, or NaN. RFC 3339 needs the seconds, and an offset with its colon. In ISO 8601, a time
 * without an offset is in UTC.
 */
export function parseIsoDateTime(text: string, form: keyof typeof dateTimeTexts): number {
  if (!dateTimeTexts[form].test(text)) return NaN;
  const { length } = text;
  let next = 'YYYY-MM-DDThh:mm'.length;
  let seconds = 0;
  let milliseconds = 0;
  if (next < length && text.charCodeAt(next) === colon) {
    seconds = twoDigitsAt(text, next + 1);
    next += ':ss'.length;
  }
  if (next < length && text.charCodeAt(next) === dot) {
    for (let weight = 100; ++next < length; weight = (weight / 10) | 0) {
      const digit = digitAt(text, next);
      if (digit < 0 || digit > 9) break;
      milliseconds += digit * weight;
    }
  }
  const offset = length - next > 'Z'.length ? offsetAt(text, next) : 0;
  const minutes = daysOf(text) * minutesPerDay + minutesOf(twoDigitsAt(text, 11), twoDigitsAt(text, 14)) - offset;
  // Only the last minute of a day in UTC may have a leap second.
  if (seconds > 59 && (seconds > 60 || (minutes + 1) % minutesPerDay !== 0)) return NaN;
  return (minutes * 60 + seconds) * 1000 + milliseconds;
}

/** The minutes of the `+hh:mm` or `-hhmm` that the text ends with. */
function offsetAt(text: string, index: number): number {
  const minutes = minutesOf(twoDigitsAt(text, index + 1), twoDigitsAt(text, text.length - 2));
  return text.charCodeAt(index) === minus ? -minutes : minutes;
}

function minutesOf(hour: number, minute: number): number {
  return hour > 23 || minute > 59 ? NaN : hour * 60 + minute;
}

export function isDateOnly(value: unknown): boolean {
  return typeof value === 'string' && value.length === 'YYYY-MM-DD'.length;
}

/** The time of a Date or an ISO 8601 string, and NaN for anything else. */
export function timeOf(value: unknown): number {
  if (typeof value !== 'string') return isDate(value) ? Date.prototype.getTime.call(value) : NaN;
  return isDateOnly(value) ? parseIsoDate(value) : parseIsoDateTime(value, 'iso8601');
}
