import type { Params } from '../constraints/constraint.js';
import type { Message } from './violation.js';

/** All that is needed to word the violation of one constraint in one place. */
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
  /** Several steps may find the same violation of it, which is then reported once. */
  readonly isImplied: boolean;
  /** A declared type asks for it, so it yields to a written rule that reports the same code at the same path. */
  readonly fromType: boolean;
  readonly namedProperty: string | undefined;
  /** It is a built-in, or stands for some, so the validators of its element wait for it to pass. */
  readonly holdsValidatorsBack: boolean;
  /** Whether a value that failed has a wrong type, which users' code might trip over. Undefined means never. */
  readonly isWrongType: ((value: unknown) => boolean) | undefined;
  /** The `Type` rule that is broken instead by an instance which the constraint cannot judge, such as a Decimal. */
  readonly typeRuleFor: ((value: unknown) => Rule | undefined) | undefined;
  readonly isSensitive: () => boolean;
  /** Kept where the message depends on neither the value nor the field. A rule belongs to one engine, and so to one set of bundles. */
  lastWording: { readonly template: string; readonly message: string; readonly locale: string } | undefined;
}
