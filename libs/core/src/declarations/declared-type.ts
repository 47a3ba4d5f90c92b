import type { ClassModel, Use } from '../elements/element.js';
import type { Class } from '../shared/class.js';
import type { Template } from './template.js';

/** Whether a value may be undefined, and whether it may be null. */
export interface Presence {
  readonly optional: boolean;
  readonly nullable: boolean;
}

/** What TypeScript's checker says of one element. Unlike an emitted type it is whole, and may refer to itself. */
export interface Declared extends Presence {
  readonly type: DeclaredType;
  /** What the application's own values may lack beyond that, as an entity lacks a relation that was not loaded. */
  readonly ownPresence?: Presence;
  /**
   * The element's uses with all that the type adds, or undefined where they waive it. A type brings this code with it,
   * so that a bundle without declared types leaves it out.
   */
  applyTo(uses: readonly Use[]): { readonly uses: readonly Use[]; readonly emitted: unknown } | undefined;
}

export interface DeclaredProperty extends Declared {
  /** For a property of `Pick`, an intersection or the like: the classes whose constraints on it apply. */
  readonly from: readonly Class[];
  /** `Partial` made it optional, so those constraints skip undefined. */
  readonly partial: boolean;
}

/** An interface or object type, or a generic class with its type arguments. */
export interface Structure {
  readonly kind: 'structure';
  readonly name: string;
  /** For schemas, a generic type's name with those of its arguments, such as `Page_User`. */
  readonly label?: string;
  readonly class: Class | undefined;
  readonly properties: ReadonlyMap<string, DeclaredProperty>;
  /** Its index signature, for all other keys. */
  readonly rest: Declared | undefined;
  /** Its index signatures one by one, where one is for some keys only. */
  readonly patterns?: readonly { readonly key: Template; readonly member: Declared }[];
  /**
   * Set if this is not an object, but an alias for the type of the members of a list that holds itself. Only a cascade
   * can lead back to where it started, so such a member is entered as a recursive object is.
   */
  readonly aliasOf?: Declared;
  buildModel(modelOf: (type: Class) => ClassModel): ClassModel;
}

export type DeclaredType =
  | { readonly kind: 'any'; readonly excused?: true; readonly written?: true }
  | { readonly kind: 'string'; readonly template?: Template }
  | { readonly kind: 'never' | 'number' | 'boolean' | 'bigint' | 'date' }
  | { readonly kind: 'literals'; readonly values: readonly (string | number | bigint | boolean)[] }
  /** A `value` class is one of `valueTypes`. */
  | { readonly kind: 'class' | 'value'; readonly class: Class }
  /** A class such as Buffer, which has no properties that input could set. A mapping may still give it rules. */
  | { readonly kind: 'opaque'; readonly class: Class; readonly hasRules: () => boolean }
  | Structure
  | { readonly kind: 'array' | 'set'; readonly member: Declared }
  | { readonly kind: 'record'; readonly key?: Declared; readonly member: Declared }
  | { readonly kind: 'map'; readonly key: Declared; readonly member: Declared }
  | { readonly kind: 'tuple'; readonly members: readonly Declared[]; readonly rest: Declared | undefined }
  | { readonly kind: 'tagged'; readonly tag: string; readonly variants: ReadonlyMap<string, ObjectKind> }
  | { readonly kind: 'union'; readonly members: readonly DeclaredType[] };

/** What a cascade can lead to. */
export type ObjectKind = Class | Structure;

export function classOfKind(kind: ObjectKind | undefined): Class | undefined {
  return typeof kind === 'object' ? kind.class : kind;
}

export interface DeclaredMethod {
  readonly parameters: readonly Declared[];
  readonly returns: Declared;
  readonly result?: Declared;
}
