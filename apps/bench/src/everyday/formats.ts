import type { Type } from 'arktype';
import { type } from 'arktype';
import * as ours from 'nestjs-method-validation/core';
import * as z from 'zod';
import { dateTime, email, url, uuid } from './bodies.js';

/** A format that at least one peer has too. The peers' rules differ from ours at the edges, but not on these samples. */
export interface Format {
  readonly sample: (seed: number) => string;
  readonly ours: ours.Constraint;
  readonly zod?: z.ZodType;
  readonly arktype?: Type<string>;
  /** Its name in ajv-formats. */
  readonly ajv?: string;
}

const ipv4 = (seed: number): string => `192.0.2.${seed % 256}`;
const ipv6 = (seed: number): string => `2001:db8:85a3::8a2e:${(seed + 4096).toString(16)}`;
const encoded = (value: object): string => Buffer.from(JSON.stringify(value)).toString('base64url');
const oneOf =
  (...samples: string[]) =>
  (seed: number): string =>
    samples[seed % samples.length] as string;

export const formats: Record<string, Format> = {
  Uuid: { sample: uuid, ours: ours.Uuid(), zod: z.guid(), arktype: type('string.uuid'), ajv: 'uuid' },
  Email: { sample: email, ours: ours.Email(), zod: z.email(), arktype: type('string.email'), ajv: 'email' },
  Url: { sample: url, ours: ours.Url(), zod: z.url(), arktype: type('string.url'), ajv: 'url' },
  Uri: { sample: url, ours: ours.Uri(), ajv: 'uri' },
  IsoDate: { sample: (seed) => dateTime(seed).slice(0, 10), ours: ours.IsoDate(), zod: z.iso.date(), ajv: 'date' },
  IsoDateTime: {
    sample: dateTime,
    ours: ours.IsoDateTime(),
    zod: z.iso.datetime({ offset: true }),
    arktype: type('string.date.iso'),
    ajv: 'date-time',
  },
  Hostname: { sample: (seed) => `shop${seed}.example.com`, ours: ours.Hostname(), zod: z.hostname(), ajv: 'hostname' },
  IPv4: {
    sample: ipv4,
    ours: ours.IpAddress({ version: 4 }),
    zod: z.ipv4(),
    arktype: type('string.ip.v4'),
    ajv: 'ipv4',
  },
  IPv6: {
    sample: ipv6,
    ours: ours.IpAddress({ version: 6 }),
    zod: z.ipv6(),
    arktype: type('string.ip.v6'),
    ajv: 'ipv6',
  },
  MacAddress: { sample: (seed) => `00:1A:2B:3C:4D:${10 + (seed % 90)}`, ours: ours.MacAddress(), zod: z.mac() },
  PhoneNumber: { sample: (seed) => `+4930${1_000_000 + seed}`, ours: ours.PhoneNumber(), zod: z.e164() },
  Base64: { sample: (seed) => btoa(uuid(seed)), ours: ours.Base64(), zod: z.base64(), arktype: type('string.base64') },
  Jwt: {
    sample: (seed) => [{ alg: 'HS256', typ: 'JWT' }, { sub: uuid(seed) }, { seed }].map(encoded).join('.'),
    ours: ours.Jwt(),
    zod: z.jwt(),
  },
  SemVer: { sample: (seed) => `1.${seed}.0`, ours: ours.SemVer(), arktype: type('string.semver') },
  CreditCardNumber: {
    sample: oneOf('4111111111111111', '5555555555554444', '378282246310005'),
    ours: ours.CreditCardNumber(),
    zod: z.creditCard(),
    arktype: type('string.creditCard'),
  },
  Iban: { sample: oneOf('DE89370400440532013000', 'GB82WEST12345698765432'), ours: ours.Iban(), zod: z.iban() },
  Currency: { sample: oneOf('EUR', 'USD', 'JPY'), ours: ours.Currency(), zod: z.currencyCode() },
  Json: { sample: (seed) => JSON.stringify({ seed }), ours: ours.Json(), arktype: type('string.json') },
};
