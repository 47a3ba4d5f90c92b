import { js } from '../../codegen/code.js';
import { defineBuiltIn } from '../define-constraint.js';
import { checkFlag } from './support/attributes.js';
import { forLength, forString } from './support/expressions.js';
import { sizeKeywords } from './support/keywords.js';
import { sizeOf } from './support/size-of.js';

export interface NotNullOptions {
  /** Lets undefined pass: the value may be absent, but never null. */
  readonly allowUndefined?: boolean;
}

/** Requires null or undefined. @example @Null({ groups: [Create] }) id?: number; */
export const Null = defineBuiltIn({
  name: 'Null',
  test: () => (value) => value === null || value === undefined,
  // The engine lets null and undefined pass, so whatever reaches the expression fails.
  inline: () => js`false`,
  exactKeywords: true,
  jsonSchema: { type: 'null' },
});

/** Refuses null and undefined. @example save(@NotNull() user: User) */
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

/** Requires a string or a collection with something in it. @example send(@NotEmpty() recipients: string[]) */
export const NotEmpty = defineBuiltIn({
  name: 'NotEmpty',
  validatesNull: true,
  accepts: ['string', 'array'],
  test: () => (value) => sizeOf(value) > 0,
  inline: (_, scope) => forLength(scope, js`${scope.value}.length > 0`),
  exactKeywords: true,
  jsonSchema: (_, type) => sizeKeywords({ min: 1 }, type),
});

/** Requires a string that is more than white space. @example rename(@NotBlank() name: string) */
export const NotBlank = defineBuiltIn({
  name: 'NotBlank',
  validatesNull: true,
  accepts: ['string'],
  test: () => (value) => typeof value === 'string' && value.trim() !== '',
  inline: (_, scope) => {
    const { value } = scope;
    // Most text starts with a visible ASCII character (33 to 126), which settles it without trimming.
    const startsVisibly = js`(${value}.charCodeAt(0) - 33) >>> 0 < 94`;
    return forString(scope, js`${value}.length > 0 && (${startsVisibly} || ${value}.trim() !== '')`);
  },
  exactKeywords: true,
  jsonSchema: { minLength: 1, pattern: '\\S' },
});
