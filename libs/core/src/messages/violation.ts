/** One step of a path: a name, a key or an index. */
export type PathSegment = string | number;

/** One broken constraint. */
export interface Violation {
  /** The name of the constraint's factory, such as `Min`, or else `Type`, `UnknownProperty` or `MaxDepth`. */
  readonly code: string;
  /** The message, in the locale of the call. */
  readonly message: string;
  /** The template that the message came from. */
  readonly messageTemplate: string;
  /** The constraint's attributes. */
  readonly params: Readonly<Record<string, unknown>>;
  /** The constraint's `payload` option. */
  readonly payload?: unknown;
  /** The HTTP status that its constraint or validator gave it, if any. */
  readonly status?: number;
  /** Where it is, such as `order.items[1].qty`, `<return value>.id` or `<cross-parameter>`; `''` is the root object. */
  readonly path: string;
  /** The path as a list, such as `['order', 'items', 1, 'qty']`. */
  readonly segments: readonly PathSegment[];
  /**
   * The value that failed. Not enumerable, so it stays out of logs and JSON. Undefined if it is or holds something
   * `@Sensitive()`.
   */
  readonly invalidValue: unknown;
}

/** The violations that a check found. */
export type ViolationList = Violation[] & {
  /** Set where the check stopped at `limits.maxViolations`, so the rest of the value is unchecked. Not enumerable. */
  readonly truncated?: true;
};

/** What a `message` function receives: the violation that needs a message, and the locale asked for. */
export interface ViolationDraft extends Omit<Violation, 'message' | 'messageTemplate'> {
  /** The locale that was asked for. */
  readonly locale: string;
}

/** A template, or a function whose result is used as literal text. */
export type Message = string | ((violation: ViolationDraft) => string);
