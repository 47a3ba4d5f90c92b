import type { Params } from '../constraints/constraint.js';
import type { Message } from './violation.js';

/** All that is needed to report the violation of one constraint in one place. */
export interface Rule {
  readonly code: string;
  readonly params: Params;
  readonly publicParams: readonly string[] | 'all';
  readonly payload: unknown;
  readonly status: number | undefined;
  /** Given where the constraint is used; it outranks bundles. */
  readonly message: Message | undefined;
  /** Given by a custom definition; a bundle entry for the code outranks it. */
  readonly defaultMessage: Message | undefined;
  /** Bundle keys, the most specific first. The attributes that a validator added can choose the variant. */
  readonly keysFor: (added: Params | undefined) => readonly string[];
  readonly builtIn: boolean;
  /** Several steps may find the same violation of this rule. It is reported once. */
  readonly isImplied: boolean;
  /**
   * The rule comes from a declared type. Its violation is dropped if a written rule reports the same code at the same
   * path.
   */
  readonly fromType: boolean;
  readonly namedProperty: string | undefined;
  /** The element's validators run only if this rule passes. True for a built-in, and for a composition that has one. */
  readonly holdsValidatorsBack: boolean;
  /** Whether a value that failed has a wrong type, which could make users' code throw. Undefined means never. */
  readonly isWrongType: ((value: unknown) => boolean) | undefined;
  /** The `Type` rule to report instead, for an instance that the constraint does not support, such as a Decimal. */
  readonly typeRuleFor: ((value: unknown) => Rule | undefined) | undefined;
  readonly isSensitive: () => boolean;
  /**
   * Caches the last message, if it depends on neither the value nor the field. The bundles cannot differ, since a rule
   * belongs to one engine.
   */
  lastWording: { readonly template: string; readonly message: string; readonly locale: string } | undefined;
}
