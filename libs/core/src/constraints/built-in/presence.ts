import { js } from '../../codegen/code.js';
import { defineBuiltIn } from '../define-constraint.js';
import { checkFlag } from './support/attributes.js';
import { forLength, forString } from './support/expressions.js';
import { sizeKeywords } from './support/keywords.js';
import { sizeOf } from './support/size-of.js';

/** The attributes of `NotNull`. */
export interface NotNullOptions {
  /** Lets undefined pass: the value may be absent, but never null. Default false. */
  readonly allowUndefined?: boolean;
}

export interface PresenceOptions {
  /** Lets null and undefined pass. Default false. @example `@NotBlank({ optional: true }) nickname?: string;` */
  readonly optional?: boolean;
}

function unlessAbsent({ optional }: PresenceOptions, test: (value: unknown) => boolean): (value: unknown) => boolean {
  return optional ? (value) => value === null || value === undefined || test(value) : test;
}

/** Requires null or undefined. @example `@Null({ groups: [Create] }) id?: number;` */
export const Null = defineBuiltIn({
  name: 'Null',
  validatesNull: true,
  test: () => (value) => value === null || value === undefined,
  inline: (_, { value }) => js`(${value} === null || ${value} === undefined)`,
  exactKeywords: true,
  jsonSchema: { type: 'null' },
});

/** Refuses null and undefined. @example `save(@NotNull() user: User)` */
export const NotNull = defineBuiltIn<NotNullOptions>({
  name: 'NotNull',
  publicParams: ['allowUndefined'],
  validatesNull: true,
  onlyNullFails: true,
  isImplied: true,
  checkParams: ({ allowUndefined }) => checkFlag('allowUndefined', allowUndefined),
  test: ({ allowUndefined }) =>
    allowUndefined ? (value) => value !== null : (value) => value !== null && value !== undefined,
  inline: ({ allowUndefined }, { value }) =>
    allowUndefined ? js`(${value} !== null)` : js`(${value} !== null && ${value} !== undefined)`,
});

/** Requires a string, collection or record with something in it. @example `send(@NotEmpty() recipients: string[])` */
export const NotEmpty = defineBuiltIn<PresenceOptions>({
  name: 'NotEmpty',
  publicParams: ['optional'],
  checkParams: ({ optional }) => checkFlag('optional', optional),
  validatesNull: true,
  accepts: ['string', 'array', 'object'],
  test: (params) => unlessAbsent(params, (value) => sizeOf(value) > 0),
  inline: (_, scope) => forLength(scope, js`${scope.value}.length > 0`),
  exactKeywords: true,
  jsonSchema: (_, type) => sizeKeywords({ min: 1 }, type),
});

/** Requires a string that is more than white space. @example `rename(@NotBlank() name: string)` */
export const NotBlank = defineBuiltIn<PresenceOptions>({
  name: 'NotBlank',
  publicParams: ['optional'],
  checkParams: ({ optional }) => checkFlag('optional', optional),
  validatesNull: true,
  accepts: ['string'],
  test: (params) => unlessAbsent(params, (value) => typeof value === 'string' && value.trim() !== ''),
  inline: ({ optional }, scope) => {
    const { value } = scope;
    if (optional && scope.type !== 'string') return scope.fallback;
    // Most text starts with a visible ASCII character (33 to 126), and then needs no trimming.
    const startsVisibly = js`(${value}.charCodeAt(0) - 33) >>> 0 < 94`;
    return forString(scope, js`${value}.length > 0 && (${startsVisibly} || ${value}.trim() !== '')`);
  },
  exactKeywords: true,
  jsonSchema: { minLength: 1, pattern: '\\S' },
});

/** What a declared `T | null` asks: the value may be null, but not missing. */
export const Required = /* @__PURE__ */ defineBuiltIn({
  name: 'Required',
  validatesNull: true,
  onlyNullFails: true,
  isImplied: true,
  exactKeywords: true,
  test: () => (value) => value !== undefined,
  inline: (_, { value }) => js`(${value} !== undefined)`,
  jsonSchema: {},
});
