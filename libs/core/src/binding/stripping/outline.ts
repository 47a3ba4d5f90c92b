import type { Class } from '../../shared/class.js';

/** What may go out of a value. Where a value has no outline, it goes out whole. */
export type Outline = ObjectOutline | CollectionOutline | ChoiceOutline | UndeclaredOutline;

export interface KnownProperty {
  /** The key under which input has it. */
  readonly inputKey: string;
  readonly outline: Outline | undefined;
  /** Takes the place of `outline` where conditions on the owner pick among several `@Valid`. */
  readonly outlineFor?: (owner: object) => Outline | undefined;
}

export interface ObjectOutline {
  readonly kind: 'object';
  readonly type: Class | undefined;
  readonly properties: Map<string, KnownProperty>;
  /** The keys without which a value is not of this kind. They tell the members of a union apart. */
  readonly required: readonly string[];
  /** For all other keys. Undefined drops them. */
  others: KnownProperty | undefined;
  /** Set where `others` is for some keys only, as an index signature with a template is. */
  readonly takesKey?: (key: string) => boolean;
  /**
   * Marks an outline that may be reached again beneath itself. Every cycle among outlines has at least one such
   * outline.
   */
  startsCycle: boolean;
}

export interface CollectionOutline {
  readonly kind: 'collection';
  /** `either` is an erased type. */
  readonly holder: 'list' | 'record' | 'either';
  readonly member: Outline | undefined;
  /** No member may be a string, a number or the like. So an object with such a property is not a record of them. */
  readonly holdsObjectsOnly: boolean;
  /** For a tuple, the first members. `member` takes the rest. */
  readonly positions: readonly (Outline | undefined)[];
}

/** An outline that depends on the value: on its tag, or on which members of a union it could be. */
export interface ChoiceOutline {
  readonly kind: 'choice';
  readonly choose: (value: object) => Outline | undefined;
}

/** A place in a result that is to be stripped, but has no declared properties. Its value goes out whole, and is reported. */
export interface UndeclaredOutline {
  readonly kind: 'undeclared';
  readonly location: string;
}

export function isKnown({ properties, others, takesKey }: ObjectOutline, key: string): boolean {
  return properties.has(key) || (others !== undefined && (takesKey?.(key) ?? true));
}

/** For a place that is declared to hold a string, a number or the like. An object found there has no known property. */
export const scalarOutline: ObjectOutline = {
  kind: 'object',
  type: undefined,
  properties: new Map(),
  required: [],
  others: undefined,
  startsCycle: false,
};
