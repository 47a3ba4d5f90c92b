import type { Element, UnknownProperties } from '../elements/element.js';
import type { Class } from '../shared/class.js';

/**
 * How a transport spells its values. In `text` everything is a string; `json` lacks only dates; `graphql` also has IDs,
 * which are strings; `grpc` also has 64-bit integers, and leaves out empty lists.
 */
export type InputFormat = 'text' | 'json' | 'graphql' | 'grpc';

/** Gives the value as its declared type, or else unchanged, for validation to report. */
export type Converter = (value: unknown) => unknown;

export type Condition = (owner: unknown) => boolean;

export interface ScalarBinding {
  readonly kind: 'scalar';
  readonly convert: Converter;
}

/** One cleaning step, and what follows unless it leaves the value absent or unconvertible. */
export interface CleaningBinding {
  readonly kind: 'cleaning';
  readonly convert: Converter;
  readonly next: ValueBinding | undefined;
}

export interface CollectionBinding {
  readonly kind: 'collection';
  /** `either` is an erased type: an array stays an array, and an object a record. */
  readonly into: 'array' | 'set' | 'map' | 'either';
  readonly fromText: boolean;
  /** A Set or Map may be a pipe's work, with members still to be bound. */
  readonly takesInstances: boolean;
  readonly member: ValueBinding | undefined;
  readonly memberElement: Element | undefined;
  /** For a tuple, the first members. `member` takes the rest. */
  readonly positions?: readonly DescribedBinding[];
  /** Its members may be bound by this plan again, with no object between. */
  readonly holdsItself?: boolean;
  /** For the keys of a Map, which arrive as text in every format. */
  readonly convertKey: Converter | undefined;
}

/** A binding that depends on the value: on its tag, or on which alternatives could take it. */
export interface ChoiceBinding {
  readonly kind: 'choice';
  readonly choose: (value: unknown) => ValueBinding | undefined;
  /** False only for a value that validation refuses. */
  readonly takes: (value: unknown) => boolean;
  /** The choices, where they are known beforehand. */
  readonly variants?: readonly ValueBinding[];
}

export interface DescribedBinding {
  /** Undefined where no rule names the value. */
  readonly element: Element | undefined;
  /** Undefined where the value is taken as it is. */
  readonly value: ValueBinding | undefined;
}

/** Stands in for `value` where the owner decides which of several cascades applies. */
export interface ConditionalBinding {
  readonly conditions: readonly Condition[];
  readonly valueFor: (holding: readonly Condition[]) => ValueBinding | undefined;
}

/** An argument or a field: a place whose value can be absent. */
export interface InputBinding extends DescribedBinding {
  readonly conditional: ConditionalBinding | undefined;
  readonly emptyTextIsAbsent: boolean;
  /** Makes the empty list or map that the format leaves out. */
  readonly whenAbsent: (() => object) | undefined;
}

export interface FieldBinding extends InputBinding {
  readonly key: string;
  readonly inputKey: string;
  /** False for a field of the class that no rule names, where unknown properties are stripped. */
  readonly takesInput: boolean;
  /** A new instance has the key already, if only with undefined. */
  readonly isInitialized: boolean;
  readonly keepsDefault: boolean;
}

export interface SetterBinding extends InputBinding {
  readonly key: string;
  readonly inputKey: string;
  /** Whether the value has the type that the setter was written for. */
  readonly fits: (value: unknown) => boolean;
}

export interface ObjectBinding {
  readonly kind: 'object';
  readonly type: Class | undefined;
  readonly create: () => Record<string, unknown>;
  /** Set where an object with this prototype and the same fields is as good as one that `create` made. */
  readonly dataPrototype: object | undefined;
  readonly prepare: ((input: Record<string, unknown>) => Record<string, unknown>) | undefined;
  readonly fields: FieldBinding[];
  readonly setters: SetterBinding[];
  readonly unknownProperties: UnknownProperties;
  /** Whether a key of the input that is not a field is copied. Undefined where none is. */
  readonly keepsUnknown: ((key: string) => boolean) | undefined;
  /** The properties that are read from another key, so that their own name is unknown. */
  readonly displacedKeys: readonly string[];
  /** Set if instances are bound too. It returns undefined for a class that this plan does not cover. */
  readonly forInstanceOf: ((type: Class) => ObjectBinding | undefined) | undefined;
  /** Under `oneofs`, gRPC's loader adds a key for each oneof and `optional` field, which names the member that is set. */
  readonly dropsOneofKeys: boolean;
  /** For the values of those keys, where an index signature describes them. */
  otherKeys?: DescribedBinding;
  /** The first that matches a key takes the place of `otherKeys`. */
  keyPatterns?: readonly (DescribedBinding & { readonly matches: (key: string) => boolean })[];
  /** Marks a plan that may be reached again beneath itself. Every cycle among plans has at least one such plan. */
  startsCycle: boolean;
}

export type ValueBinding = ScalarBinding | CleaningBinding | CollectionBinding | ChoiceBinding | ObjectBinding;
