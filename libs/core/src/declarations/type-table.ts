import type { Template } from './template.js';

/** What the build knows of a project's types. It writes this as a module; types refer to each other by position. */
export interface TypeTable {
  readonly format: 1;
  readonly classes: readonly ClassEntry[];
  readonly types: readonly TypeEntry[];
  /** The names of classes that the workspace built apart. Like a library's, they are checked by their decorators alone. */
  readonly prebuilt?: readonly string[];
}

/** A position in `types`, and whether the value may also be undefined or null. `any` and `unknown` allow both. */
export interface TypeUse {
  readonly type: number;
  /** It has `?`, `undefined` or a default. */
  readonly optional?: true;
  readonly nullable?: true;
}

export interface PropertyEntry extends TypeUse {
  readonly key: string;
  /** For a property of `Pick`, an intersection or the like: the positions in `classes` whose constraints on it apply. */
  readonly from?: readonly number[];
  /** Beside `from`: a mapped type made it optional, though its class writes it without `?`. */
  readonly partial?: true;
}

/** A rest parameter has its array type. */
export interface MethodEntry {
  readonly parameters: readonly TypeUse[];
  /** What a promise, an Observable or an async generator gives. */
  readonly returns: TypeUse;
  /** A handler's annotated type where `returns` is unchecked. It serves stripping and schemas, and is never enforced. */
  readonly result?: TypeUse;
}

export interface ClassEntry {
  readonly name: string;
  /** Lazy, so that the table adds no import cycle. */
  readonly load: () => Promise<unknown>;
  /**
   * Its public data properties, inherited ones included. Absent for a library's class that is more than data, such as
   * Buffer.
   */
  readonly properties?: readonly PropertyEntry[];
  /** The build saw only a declaration file, which shows no default values. A new instance tells which there are. */
  readonly hidesDefaults?: true;
  /** Its handlers and constrained methods, inherited ones included, with type arguments filled in. */
  readonly methods?: Readonly<Record<string, MethodEntry>>;
  /**
   * The parameters' names as they were written, since bundlers rename them. A method has one list for each class that
   * implements it, from the furthest ancestor down. A destructured parameter has an empty name.
   */
  readonly parameterNames?: Readonly<Record<string, readonly (readonly string[])[]>>;
  /** The class is listed for `parameterNames` alone, so the build has not read its types. */
  readonly onlyNames?: true;
}

interface MayHoldItself {
  /** Its members lead back to it with no property between. Each such cycle has at least one type with this mark. */
  readonly holdsItself?: true;
}

export type TypeEntry =
  /** `excused` stands for a library's type that cannot be enforced, and `written` for one that admits any value. */
  | { readonly kind: 'any'; readonly excused?: true; readonly written?: true }
  | { readonly kind: 'string'; readonly template?: Template }
  | { readonly kind: 'number' | 'boolean' | 'bigint' | 'date' }
  /** No value but null or undefined, as far as its use allows those. */
  | { readonly kind: 'never' }
  | { readonly kind: 'literals'; readonly values: readonly (string | number | bigint | boolean)[] }
  /** `properties` replaces the class's own where it has type arguments, or where only a result's description has it. */
  | {
      readonly kind: 'class';
      readonly class: number;
      readonly label?: string;
      readonly properties?: readonly PropertyEntry[];
    }
  /** With `rest`, its index signature, it takes other keys too: a record has that alone. */
  | ({
      readonly kind: 'object';
      readonly name?: string;
      /** See `Structure`. */
      readonly label?: string;
      readonly properties: readonly PropertyEntry[];
      readonly rest?: TypeUse;
      /** Its index signatures, the widest last, where one is for some keys only. `rest` then stands for them all. */
      readonly patterns?: readonly { readonly key: Template; readonly member: TypeUse }[];
    } & MayHoldItself)
  | ({ readonly kind: 'array' | 'set'; readonly member: TypeUse } & MayHoldItself)
  | ({ readonly kind: 'map'; readonly key: TypeUse; readonly member: TypeUse } & MayHoldItself)
  | ({ readonly kind: 'tuple'; readonly members: readonly TypeUse[]; readonly rest?: TypeUse } & MayHoldItself)
  /** With `tag`, each member is a class or an object whose required property of that name has literals of its own. */
  | { readonly kind: 'union'; readonly members: readonly number[]; readonly tag?: string };
