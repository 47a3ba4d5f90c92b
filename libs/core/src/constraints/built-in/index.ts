export { Assert, AssertArgs, type AssertOptions } from './assertion.js';
export { AssertFalse, AssertTrue } from './boolean.js';
export { Mod10Check, Mod11Check } from './check-digit.js';
export { OneOf, type OneOfOptions } from './choice.js';
export { Base64, HexColor, Jwt, LanguageTag, MongoId, PhoneNumber, TimeZone } from './codes.js';
export { Conforms, type ConformsOptions } from './conforms.js';
export { AtLeastOneOf, FieldsMatch, type FieldsOptions, Ordered, type OrderedOptions } from './cross-field.js';
export {
  type DecimalBoundOptions,
  DecimalMax,
  DecimalMin,
  Digits,
  type DigitsOptions,
  MultipleOf,
  type MultipleOfOptions,
} from './decimal.js';
export { IsoDate, IsoDateTime, Json, type JsonOptions, Uuid } from './format.js';
export {
  CountryCode,
  CreditCardNumber,
  Currency,
  Ean,
  Iban,
  Isbn,
  LuhnCheck,
  MacAddress,
  SemVer,
} from './identifier.js';
export {
  Email,
  type EmailOptions,
  Hostname,
  IpAddress,
  type IpAddressOptions,
  Uri,
  Url,
  type UrlOptions,
} from './network.js';
export {
  type BoundOptions,
  Max,
  Min,
  Negative,
  NegativeOrZero,
  Positive,
  PositiveOrZero,
  Range,
  type RangeOptions,
} from './number.js';
export { NotBlank, NotEmpty, NotNull, type NotNullOptions, Null } from './presence.js';
export { CodePointLength, Length, Size, type SizeOptions } from './size.js';
export { Normalized, type NormalizedOptions, Pattern, type PatternOptions } from './text.js';
export { Future, FutureOrPresent, Past, PastOrPresent } from './time.js';
export { UniqueElements, type UniqueElementsOptions } from './unique.js';
