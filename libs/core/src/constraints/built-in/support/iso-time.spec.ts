import { expect, it } from '@jest/globals';
import { parseIsoDate, parseIsoDateTime } from './iso-time.js';

const padded = (number: number, width = 2) => String(number).padStart(width, '0');

it.each([0, 1, 4, 99, 100, 101, 400, 1900, 1969, 1970, 2000, 2023, 2024, 2100, 9999])(
  'knows the days of the year %i as Date does',
  (year) => {
    const texts = Array.from(
      { length: 14 * 33 },
      (_, n) => `${padded(year, 4)}-${padded(n % 14)}-${padded(Math.floor(n / 14))}`,
    );
    const timeByDate = (text: string) => {
      const date = new Date(`${text}T00:00:00Z`);
      return date.toJSON()?.startsWith(text) ? date.getTime() : NaN;
    };
    expect(texts.map(parseIsoDate)).toEqual(texts.map(timeByDate));
  },
);

it.each([
  ['2001-02-03T04:05', '2001-02-03T04:05:00.000Z', false],
  ['2001-02-03T04:05-0130', '2001-02-03T05:35:00.000Z', false],
  ['2001-02-03T04:05:06.7', '2001-02-03T04:05:06.700Z', false],
  ['2001-02-03T04:05:06+0100', '2001-02-03T03:05:06.000Z', false],
  ['2001-02-03t04:05:06.78z', '2001-02-03T04:05:06.780Z', true],
  ['2001-02-03T04:05:06.789999+23:59', '2001-02-02T04:06:06.789Z', true],
  ['1970-01-01T00:00:00-00:00', '1970-01-01T00:00:00.000Z', true],
  ['1969-12-31T15:59:60-08:00', '1970-01-01T00:00:00.000Z', true],
])('reads %s as %s', (text, utc, isRfc3339) => {
  expect(parseIsoDateTime(text, 'iso8601')).toBe(Date.parse(utc));
  expect(parseIsoDateTime(text, 'rfc3339')).toBe(isRfc3339 ? Date.parse(utc) : NaN);
});

it.each([
  '24:00:00Z',
  '04:60:00Z',
  '04:05:60Z',
  '23:59:61Z',
  '23:59:60+01:00',
  '04:05:06+24:00',
  '04:05:06-00:60',
  '04:05.5Z',
])('refuses the time %s', (time) => expect(parseIsoDateTime(`2001-02-03T${time}`, 'iso8601')).toBeNaN());
