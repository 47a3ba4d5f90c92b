import { expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation/core';
import {
  checkerOf,
  describeConstraint,
  describeMistakes,
  notStrings,
} from '../../../../../test/support/constraint-skeleton.js';

const format = (title: string, use: v.Constraint, accepted: string[], rejected: string[], message: string) =>
  describeConstraint(title, use, {
    accepted,
    rejected,
    message,
    wrongTypes: notStrings.filter((value) => !(value instanceof Date)),
  });

const id = '507f1f77bcf86cd799439011';
format(
  'MongoId',
  v.MongoId(),
  [id, id.toUpperCase()],
  [id.slice(1), `${id}\n`, `0x${id.slice(2)}`, ''],
  'must be an id of 24 hex digits',
);
format(
  'PhoneNumber',
  v.PhoneNumber(),
  ['+12025550123', '+123456789012345'],
  ['12025550123', '+0123456', '+1 202 555 0123', '+1234567890123456'],
  'must be a phone number such as +12025550123',
);
format(
  'CountryCode',
  v.CountryCode(),
  ['DE', 'GB'],
  ['de', 'UK', 'DEU', 'ß', ''],
  'must be a two-letter country code in capitals',
);
format(
  'LanguageTag',
  v.LanguageTag(),
  ['en', 'de-AT', 'zh-Hant-TW', 'en-u-ca-gregory'],
  ['en_US', 'e', 'en-', '*', ''],
  'must be a language tag such as en-GB',
);
format(
  'TimeZone',
  v.TimeZone(),
  ['UTC', 'Europe/Paris', 'Asia/Kolkata', 'Etc/GMT+5', 'America/Argentina/Salta'],
  ['Mars/Olympus', '+01:00', ' UTC', ''],
  'must be a time zone such as Europe/Paris',
);
format(
  'HexColor',
  v.HexColor(),
  ['#fff', '#FFF8', '#ff8800', '#ff8800cc'],
  ['ff8800', '#ff880', '#ggg'],
  'must be a hex color such as #ff8800',
);
format('Base64', v.Base64(), ['', 'YQ==', 'YWI=', '+/+/'], ['YQ', 'Y===', '-_-_', 'YQ==\n', 'Y=Q='], 'must be Base64');
format(
  'Base64, URL-safe',
  v.Base64({ urlSafe: true }),
  ['YQ', 'YQ==', '-_-_'],
  ['+/+/', 'Y', 'YQ='],
  'must be URL-safe Base64',
);
const [header, claims] = [{ alg: 'HS256' }, { sub: '1' }].map((part) =>
  Buffer.from(JSON.stringify(part)).toString('base64url'),
);
format(
  'Jwt',
  v.Jwt(),
  [`${header}.${claims}.c2ln`, `${header}.${claims}.`],
  ['www.example.com', `${header}.${claims}`, `a.${claims}.c2ln`, `${header}..`],
  'must be a JSON Web Token',
);
format(
  'SemVer',
  v.SemVer(),
  ['1.2.3', '1.0.0-rc.1+build.5'],
  ['1.2', 'v1.2.3', '01.2.3', '1.2.3\n'],
  'must be a semantic version such as 1.2.3',
);
format(
  'MacAddress',
  v.MacAddress(),
  ['00:1a:2B:3c:4d:5e', '00-1a-2b-3c-4d-5e', '001a.2b3c.4d5e', '00:1a:2b:ff:fe:3c:4d:5e'],
  ['00:1a:2b:3c:4d', '00:1a-2b:3c:4d:5e', '00\n1a\n2b\n3c\n4d\n5e'],
  'must be a MAC address',
);

const digit = 'must have a correct check digit';
format('Mod10Check', v.Mod10Check(), ['4006381333931', '4 006381 333931'], ['4006381333932', '0', '', 'abc'], digit);
format(
  'Mod10Check, strict',
  v.Mod10Check({ ignoreNonDigitCharacters: false }),
  ['4006381333931'],
  ['4 006381 333931'],
  digit,
);
// The Identcode of Deutsche Post weighs by 4 and 9.
format(
  'Mod10Check, other factors',
  v.Mod10Check({ multiplier: 4, weight: 9 }),
  ['56.310 243.031 3'],
  ['56.310 243.031 4'],
  digit,
);
format(
  'Mod10Check, a part',
  v.Mod10Check({ startIndex: 1, endIndex: 8 }),
  ['97351353700'],
  ['97351353800', '9735'],
  digit,
);
format(
  'Mod10Check, digit first',
  v.Mod10Check({ startIndex: 1, checkDigitIndex: 0 }),
  ['77351353'],
  ['87351353'],
  digit,
);
format(
  'Mod11Check',
  v.Mod11Check(),
  ['0306406152', '080442957X'],
  ['0306406153', '0-306-40615-2', '080442957x'],
  digit,
);
format(
  'Mod11Check, grouped',
  v.Mod11Check({ ignoreNonDigitCharacters: true }),
  ['0-8044-2957-X'],
  ['0-8044-2957-1'],
  digit,
);
// A Norwegian account number weighs by 2 to 7.
format('Mod11Check, threshold', v.Mod11Check({ threshold: 7 }), ['86011117947'], ['86011117948'], digit);
format(
  'Mod11Check, from the left',
  v.Mod11Check({ processingDirection: 'LEFT_TO_RIGHT', treatCheck10As: 'K' }),
  ['759244080K'],
  ['080442957K'],
  digit,
);

const [v4, v7] = ['9b1deb4d-3b7d-4bad-9bdd-2b0d7b3dcb6d', '017F22E2-79B0-7CC3-98C4-DC0C0C07398F'];
format('Uuid of a version', v.Uuid({ version: 4 }), [v4], [v7, v4.replace('9bdd', '1bdd')], 'must be a version 4 UUID');
format('Isbn of a version', v.Isbn({ version: 13 }), ['978-0-306-40615-7'], ['0306406152'], 'must be a valid ISBN-13');
format(
  'Url with a top-level domain',
  v.Url({ requireTld: true }),
  ['https://example.com/a', 'http://example.com.', 'http://例え.テスト'],
  ['http://localhost', 'http://localhost.', 'http://127.0.0.1', 'http://[::1]', 'http://a.b@c'],
  'must be a URL (http, https) with a top-level domain',
);
format(
  'IsoDateTime without an offset',
  v.IsoDateTime({ requireOffset: false }),
  ['2030-12-31T23:59:00', '2030-12-31T23:59:00.5Z'],
  ['2030-12-31', '2030-12-31T23:59', '2030-02-30T00:00:00'],
  'must be a date and time such as 2030-12-31T23:59:00Z',
);
format('Hostname', v.Hostname(), ['1.example', '3com.com'], ['300.1.1.1', '127.0.0.1', '1.2'], 'must be a host name');
const longDomain = `${'a'.repeat(62)}.${'b'.repeat(62)}.${'c'.repeat(62)}.de`;
format(
  'Email in octets',
  v.Email(),
  [`${'語'.repeat(21)}@example.com`],
  [`${'語'.repeat(22)}@example.com`, `${'語'.repeat(21)}@${longDomain}`],
  'must be a well-formed email address',
);
format('NotBlank, optional', v.NotBlank({ optional: true }), ['a'], ['', ' '], 'must not be blank');

describeConstraint('NotEmpty, optional', v.NotEmpty({ optional: true }), {
  accepted: ['a', [0], { a: 1 }],
  rejected: ['', [], {}],
  wrongTypes: [1],
  message: 'must not be empty',
});

describeConstraint('Size of a record', v.Size({ min: 1, max: 2 }), {
  accepted: [{ a: 1 }, Object.assign(Object.create(null), { a: 1, b: 2 })],
  rejected: [{}, { a: 1, b: 2, c: 3 }],
  wrongTypes: [],
  message: 'size must be between 1 and 2',
});

it('gives JSON Schema the size of a record, and leaves an optional value out of required', () => {
  class Prices {
    @v.IsObject() @v.Size({ max: 5 }) bySku: Record<string, number>;
    @v.NotBlank({ optional: true }) note?: string;
  }
  const { properties, required } = v.toJsonSchema(Prices) as any;
  expect([properties.bySku, required]).toEqual([{ type: 'object', maxProperties: 5 }, ['bySku']]);
});

it('takes an offset without a colon as a time, though not as RFC 3339', () => {
  class Since {
    @v.IsDate() from: Date;
  }
  const from = '2025-03-01T10:00:00+0130';
  const { value } = v.toStandardSchema(Since)['~standard'].validate({ from }) as any;
  expect(value.from).toEqual(new Date('2025-03-01T08:30:00Z'));
  expect([v.Past(), v.IsoDateTime()].map((use) => checkerOf(use)(from).length)).toEqual([0, 1]);
});

describeMistakes([
  [v.Uuid({ version: 9 as 4 }), 'version must be one of 1, 2, 3, 4, 5, 6, 7, 8'],
  [v.Isbn({ version: 11 as 10 }), 'version must be one of 10, 13'],
  [v.Mod10Check({ startIndex: 3, endIndex: 2 }), 'startIndex is above endIndex'],
  [v.Mod10Check({ checkDigitIndex: 2 }), 'checkDigitIndex lies between startIndex and endIndex'],
  [v.Mod11Check({ threshold: 1 }), 'threshold must be an integer, 2 or more'],
  [v.Mod11Check({ treatCheck10As: '10' }), 'treatCheck10As must be one letter or digit'],
]);
