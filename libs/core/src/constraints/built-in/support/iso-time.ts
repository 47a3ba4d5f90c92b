import { isDate } from '../../../shared/value-types.js';

export const msPerDay = 86_400_000;
const msPerMinute = 60_000;
/** The calendar repeats after 400 years. Counting from there avoids `Date.UTC` reading the years 0 to 99 as 19xx. */
const msPer400Years = 146_097 * msPerDay;

const dateText = /^\d{4}-\d\d-\d\d$/;
const dateTimeText =
  /^(\d{4}-\d\d-\d\d)[Tt](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,3})\d*)?)?(?:([Zz])|([+-])(\d\d)(:?)(\d\d))?$/;

/** The start of a `YYYY-MM-DD` day in UTC, or NaN. */
export function parseIsoDate(text: string): number {
  if (!dateText.test(text)) return NaN;
  const [year, month, day] = [Number(text.slice(0, 4)) + 400, Number(text.slice(5, 7)), Number(text.slice(8))];
  const start = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && start < Date.UTC(year, month, 1);
  return exists ? start - msPer400Years : NaN;
}

/** The time of a date and time, or NaN. RFC 3339 needs the seconds and an offset with its colon; otherwise no offset means UTC. */
export function parseIsoDateTime(text: string, form: 'rfc3339' | 'iso8601'): number {
  const match = dateTimeText.exec(text);
  if (!match) return NaN;
  const [, date = '', hour, minute, second, fraction = '', utc, sign, offsetHour = 0, colon, offsetMinute = 0] = match;
  if (form === 'rfc3339' && (second === undefined || !(utc ?? colon))) return NaN;
  if (Number(hour) > 23 || Number(minute) > 59 || Number(offsetHour) > 23 || Number(offsetMinute) > 59) return NaN;
  const offset = (sign === '-' ? -1 : 1) * (Number(offsetHour) * 60 + Number(offsetMinute));
  const startOfMinute = parseIsoDate(date) + (Number(hour) * 60 + Number(minute) - offset) * msPerMinute;
  const mayHaveLeapSecond = (startOfMinute + msPerMinute) % msPerDay === 0;
  const seconds = Number(second ?? 0);
  if (seconds > (mayHaveLeapSecond ? 60 : 59)) return NaN;
  return startOfMinute + seconds * 1000 + Number(fraction.padEnd(3, '0'));
}

export function isDateOnly(value: unknown): boolean {
  return typeof value === 'string' && value.length === 'YYYY-MM-DD'.length;
}

/** The time of a Date or an ISO 8601 string, and NaN for anything else. */
export function timeOf(value: unknown): number {
  if (typeof value !== 'string') return isDate(value) ? Date.prototype.getTime.call(value) : NaN;
  return isDateOnly(value) ? parseIsoDate(value) : parseIsoDateTime(value, 'iso8601');
}
