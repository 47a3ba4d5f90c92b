import { type Code, js } from '../codegen/code.js';
import type { CheckedType } from '../shared/value-types.js';

/** Source expressions for the arguments of an executor, at one point in the generated code. */
export interface Position {
  /** The name of a variable. */
  readonly value: Code;
  readonly owner: Code;
  /** Evaluated only on a failure or for a call, so it may allocate. */
  readonly parent: Code;
  readonly key: Code;
  /** For a property, the position of its object, from which `parent` is made. */
  readonly holder?: Position;
  /** How many objects lie between the function's own value and this one. */
  readonly nesting: number;
  readonly isPresent: boolean;
  readonly type: CheckedType | undefined;
}

export const start: Position = {
  value: js`value`,
  owner: js`owner`,
  parent: js`parent`,
  key: js`key`,
  nesting: 0,
  isPresent: false,
  type: undefined,
};

export function depthOf({ nesting }: Position): Code {
  return nesting === 0 ? js`depth` : js`depth + ${nesting}`;
}

export function isAbsent({ value }: Pick<Position, 'value'>): Code {
  return js`${value} === undefined || ${value} === null`;
}

/** The position of a value inside the one at `outer`. */
export function inside(
  outer: Position,
  parts: Pick<Position, 'value' | 'owner' | 'parent' | 'key' | 'holder'>,
): Position {
  return { ...parts, nesting: outer.nesting, isPresent: false, type: undefined };
}
