import type { Constraint } from '../../../../core/src/index.js';
import {
  type Class,
  dataOf,
  type DeclarationWarning,
  type DeclaredType,
  findDeclarations,
  prototypeChain,
  type TypeDecoration,
} from '../../../../core/src/internal.js';
import type { AdapterOptions } from '../adapter-options.js';
import type { DecoratorRule } from '../rule.js';
import { decorationsOn, kinds } from '../validator-metadata.js';

/** All that is known of one property that has class-validator's decorators. */
export interface Property {
  readonly type: Class;
  readonly key: string;
  readonly rules: readonly DecoratorRule[];
  /** This library's decorators on the same property. */
  readonly ours: readonly Constraint[];
  readonly typed: TypeDecoration | undefined;
  /** What its `@Type` names. */
  readonly named: unknown;
  readonly isTransformed: boolean;
  readonly emitted: unknown;
  /** Undefined without declared types, and where the type is `any`. */
  readonly declared: DeclaredType | undefined;
  readonly options: AdapterOptions;
  /**
   * Reports something that `ValidationPipe` leaves unchecked too. It is a warning if we replace that pipe, and
   * otherwise an error.
   */
  readonly reportGap: (problem: string, remedy: string) => void;
  readonly warn: (warning: Omit<DeclarationWarning, 'location'>) => void;
}

export function hasKind({ rules }: Pick<Property, 'rules'>, kind: string): boolean {
  return rules.some(({ decoration }) => decoration.type === kind);
}

/** Whether it has the `@Allow()` of either package. */
export function isAllowed(property: Property): boolean {
  return hasKind(property, kinds.allow) || property.ours.some((ours) => dataOf(ours).definition.role === 'allow');
}

export function isCascading(constraint: Constraint): boolean {
  const { definition, params } = dataOf(constraint);
  return (
    definition.role === 'valid' ||
    (definition.role === 'each' && (params.constraints as Constraint[]).some(isCascading))
  );
}

/** Whether decorators of either package constrain the properties of a class. */
export function hasRules(type: Class): boolean {
  return prototypeChain(type).some(
    (prototype) => decorationsOn(prototype).length > 0 || Boolean(findDeclarations(prototype)?.properties.size),
  );
}
