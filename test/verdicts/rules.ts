import type * as Core from 'nestjs-method-validation/core';
import type { Dto } from './values.js';

export type Library = typeof Core;

export type Rule = (library: Library, classes: { Line: Dto; Person: Dto }) => Core.Constraint | Core.Constraint[];

const withoutAttributes = `
  Null NotNull NotEmpty NotBlank AssertTrue AssertFalse Allow
  IsString IsNumber IsInteger IsBoolean IsDate IsArray IsObject
  Positive PositiveOrZero Negative NegativeOrZero Normalized UniqueElements
  Past PastOrPresent Future FutureOrPresent IsoDate IsoDateTime
  Email Url Uri Hostname IpAddress MacAddress Uuid MongoId Json
  CreditCardNumber LuhnCheck Mod10Check Mod11Check Isbn Ean Iban Currency CountryCode LanguageTag TimeZone PhoneNumber
  Base64 HexColor SemVer Jwt Trim LowerCase UpperCase Split ParseJson Valid`;

function fail(): never {
  throw new Error('does not convert');
}

/** The constraints of one property, by a name that the recordings know them under. Add to these, but change none. */
export const rules: Record<string, Rule> = {
  ...Object.fromEntries(withoutAttributes.match(/\w+/g)!.map((name) => [name, (library) => library[name]()])),
  'NotNull allowUndefined': ({ NotNull }) => NotNull({ allowUndefined: true }),
  'IsString optional': ({ IsString }) => IsString({ optional: true }),
  Min: ({ Min }) => Min(1),
  Max: ({ Max }) => Max(1),
  Range: ({ Range }) => Range({ min: 1, max: 5 }),
  DecimalMin: ({ DecimalMin }) => DecimalMin('1.5'),
  DecimalMax: ({ DecimalMax }) => DecimalMax('1.5', { inclusive: false }),
  Digits: ({ Digits }) => Digits({ integer: 1, fraction: 1 }),
  MultipleOf: ({ MultipleOf }) => MultipleOf(5),
  'Size max': ({ Size }) => Size({ max: 3 }),
  'Size min': ({ Size }) => Size({ min: 1 }),
  'IsString, Size': ({ IsString, Size }) => [IsString(), Size({ max: 3 })],
  'IsArray, Size': ({ IsArray, Size }) => [IsArray(), Size({ max: 3 })],
  'IsObject, Size': ({ IsObject, Size }) => [IsObject(), Size({ max: 3 })],
  'Allow, Size': ({ Allow, Size }) => [Allow(), Size({ max: 3 })],
  'Size, Each': ({ Size, Each, IsString }) => [Size({ max: 3 }), Each(IsString())],
  Length: ({ Length }) => Length({ min: 1, max: 3 }),
  CodePointLength: ({ CodePointLength }) => CodePointLength({ max: 3 }),
  Pattern: ({ Pattern }) => Pattern(/^[a-z]+$/),
  'OneOf strings': ({ OneOf }) => OneOf(['a', 'abc']),
  'OneOf numbers': ({ OneOf }) => OneOf([1, 5]),
  'Email allowDotless': ({ Email }) => Email({ allowDotless: true }),
  'Url protocols': ({ Url }) => Url({ protocols: ['ftp'] }),
  'Json requiredKeys': ({ Json }) => Json({ requiredKeys: ['a'] }),
  Assert: ({ Assert }) => Assert((value) => value !== 'a'),
  'Each NotBlank': ({ Each, NotBlank }) => Each(NotBlank()),
  'Each IsInteger': ({ Each, IsInteger }) => Each(IsInteger()),
  'Each Size': ({ Each, Size }) => Each(Size({ max: 3 })),
  'Each Valid': ({ Each, Valid }, { Line }) => Each(Valid(() => Line)),
  Keys: ({ Keys, Length }) => Keys(Length({ max: 1 })),
  'Not Pattern': ({ Not, Pattern }) => Not(Pattern(/a/)),
  'Not Size': ({ Not, Size }) => Not(Size({ max: 3 })),
  'AnyOf scalars': ({ AnyOf, Email, Min }) => AnyOf([Email(), Min(1)]),
  'AnyOf classes': ({ AnyOf, Valid }, { Line, Person }) => AnyOf([Valid(() => Line), Valid(() => Person)]),
  'AnyOf classes strip': ({ AnyOf, Valid }, { Line, Person }) =>
    AnyOf([Line, Person].map((type) => Valid(() => type, { unknownProperties: 'strip' }))),
  'Valid class': ({ Valid }, { Line }) => Valid(() => Line),
  'Valid partial': ({ Valid }, { Line }) => Valid(() => Line, { partial: true }),
  'Valid reject': ({ Valid }, { Line }) => Valid(() => Line, { unknownProperties: 'reject' }),
  'Valid strip': ({ Valid }, { Line }) => Valid(() => Line, { unknownProperties: 'strip' }),
  'Valid discriminator': ({ Valid }, { Line, Person }) =>
    Valid({ discriminator: { property: 'kind', types: { line: Line, person: Person } } }),
  'Trim, NotEmpty': ({ Trim, NotEmpty }) => [Trim(), NotEmpty()],
  EmptyAs: ({ EmptyAs }) => EmptyAs(null),
  'Convert that throws': ({ Convert }) => Convert(fail),
};
