import type { CheckedType } from '../../shared/value-types.js';
import { createConstraint, optionsOf } from '../create-constraint.js';
import type { ConstraintFactory } from '../define-constraint.js';
import type { Definition } from '../definition.js';

/** The attributes of `IsString` and the other type constraints, whose violations have the code `Type`. */
export interface TypeOptions {
  /** Lets null and undefined pass. Default false, which makes them a `NotNull` violation. */
  readonly optional?: boolean;
}

export const typeDefinition: Definition = Object.freeze<Definition>({
  name: 'Type',
  role: 'type',
  builtIn: true,
  isImplied: true,
  messageVariant: ({ expected }) => expected as string,
  shownParams: ({ expected }) => ({ expected }),
});

function typeConstraint(name: string, expected: CheckedType): ConstraintFactory<TypeOptions> {
  return (options?: object) => createConstraint(typeDefinition, { ...optionsOf(name, options), expected });
}

/** Requires a string. @example `search(@IsString({ optional: true }) term?: string)` */
export const IsString = typeConstraint('IsString', 'string');
/** Requires a finite number. @example `pay(@IsNumber() amount: number)` */
export const IsNumber = typeConstraint('IsNumber', 'number');
/** Requires a whole number. @example `find(@IsInteger() id: number)` */
export const IsInteger = typeConstraint('IsInteger', 'integer');
/** Requires a boolean. @example `mute(@IsBoolean() muted: boolean)` */
export const IsBoolean = typeConstraint('IsBoolean', 'boolean');
/** Requires a valid Date. @example `since(@IsDate() start: Date)` */
export const IsDate = typeConstraint('IsDate', 'date');
/** Requires an array. @example `tag(@IsArray() tags: string[])` */
export const IsArray = typeConstraint('IsArray', 'array');
/**
 * Requires an object that is not an array, Set or Date.
 * @example `save(@IsObject() settings: Record<string, unknown>)`
 */
export const IsObject = typeConstraint('IsObject', 'object');
