import { Allow, type Constraint, Each, Valid } from '../../../core/src/index.js';
import {
  type Class,
  dataOf,
  groupsKey,
  nameOf,
  noGroup,
  userClassOf,
  valueTypeOf,
} from '../../../core/src/internal.js';
import { checkOf, type Subject } from './checks.js';
import { demandedType } from './known-constraints.js';
import { cascadesOf, validOptionsOf } from './nested.js';
import type { Rule } from './rule.js';
import { transformedKeysOf, type TypeDecoration } from './transformer-metadata.js';
import { isCollection, typeHints } from './type-hints.js';
import { implementationsOf, kinds } from './validator-metadata.js';

/** All that is written on one property. */
export interface Property {
  readonly type: Class;
  readonly key: string;
  readonly rules: readonly Rule[];
  readonly typed: TypeDecoration | undefined;
  /** The decorators of this package that stand beside class-validator's. */
  readonly ours: readonly Constraint[];
  /** class-transformer alone converts the property, unless it has one of our decorators. */
  readonly isLikePipe: boolean;
  readonly complain: (problem: string, remedy: string) => void;
  /** For what `ValidationPipe` leaves unchecked too. It is only a warning in the pipe's place. */
  readonly caution: Property['complain'];
  readonly hasRules: (type: Class) => boolean;
}

export function constraintsOf(property: Property): Constraint[] {
  const { type, key, rules, typed, ours, complain } = property;
  const emitted: unknown = Reflect.getMetadata('design:type', type.prototype as object, key);
  if (typed?.typeFunction && typed.typeFunction.length > 0) {
    complain('its @Type picks a class from the input', "Use @Type's discriminator option, or @Valid's");
    return [];
  }
  const named = typed && (typed.typeFunction?.() ?? typed.reflectedType);
  const has = (kind: string): boolean => rules.some(({ decoration }) => decoration.type === kind);
  if (has(kinds.promise)) complain('@ValidatePromise is not supported', 'Await the value before it is validated');

  const isCascadedByUs = ours.some(cascades);
  // A `@Transform` may make anything of what `@Type` gave it.
  const promised = transformedKeysOf(type).includes(key) ? undefined : valueTypeOf(named);
  const isConverted = property.isLikePipe && ours.length === 0 && !has(kinds.nested) && !userClassOf(named);
  const hints = isConverted ? [] : typeHints(rules, emitted, promised === 'array' ? undefined : promised);
  const checks = rules.flatMap((rule) => checksOf({ type, rule, siblings: rules }, property.caution));
  if (isCascadedByUs) return [...hints, ...checks];
  if (has(kinds.nested)) return [...hints, ...checks, ...nestedConstraints(property, named ?? emitted, emitted)];

  // class-validator ignores the declared type: `@IsDateString() day: Date` is common. Our own decorators rely on it.
  const waivesType = ours.length === 0 && valueTypeOf(emitted) !== undefined;
  const instances = unvalidatedInstances(property, userClassOf(named), emitted, has(kinds.allow));
  const declared = property.isLikePipe && !typed && ours.length === 0 ? userClassOf(emitted) : undefined;
  if (declared && !has(kinds.allow)) cautionIfUnchecked(property, declared);
  const isAllowed =
    waivesType || declared !== undefined || instances.length > 0 || (has(kinds.allow) && ours.length === 0);
  return [...(isAllowed ? [Allow()] : []), ...hints, ...checks, ...instances];
}

export function cascades(constraint: Constraint): boolean {
  const { definition, params } = dataOf(constraint);
  return (
    definition.role === 'valid' || (definition.role === 'each' && (params.constraints as Constraint[]).some(cascades))
  );
}

function checksOf(subject: Subject, complain: Property['complain']): Constraint[] {
  const { decoration } = subject.rule;
  if (decoration.type !== kinds.custom && decoration.type !== kinds.defined) return [];
  const implementations = implementationsOf(decoration);
  if (implementations.length === 0) {
    const name = decoration.constraintCls ? nameOf(decoration.constraintCls) : 'undefined';
    complain(`its validator ${name} would never run`, 'Mark it @ValidatorConstraint(), and check for an import cycle');
  }
  return implementations.map((implementation) => checkOf(subject, implementation));
}

function nestedConstraints({ type, rules, typed, complain }: Property, named: unknown, emitted: unknown): Constraint[] {
  const options = validOptionsOf(typed);
  const target = userClassOf(named) ?? (options.discriminator && Object);
  if (!target) {
    complain('@ValidateNested cannot see a class here, so a plain object would pass', 'Add @Type(() => Item)');
    return [];
  }
  const nested = rules.filter(({ decoration }) => decoration.type === kinds.nested);
  // One that several ancestors repeat must not visit the value twice.
  const distinct = new Map(nested.map((rule) => [groupsKey(rule.groups), rule]));
  const isErased = emitted === undefined || emitted === Object;
  return [...distinct.values()].flatMap((rule) =>
    cascadesOf({ type, rule, siblings: rules }, target, options, isErased && rule.decoration.each === true),
  );
}

/** `@Type` without `@ValidateNested` makes instances and validates nothing, which a cascade in no group does too. */
function unvalidatedInstances(
  property: Property,
  target: Class | undefined,
  emitted: unknown,
  isAllowed: boolean,
): Constraint[] {
  if (!target) return [];
  if (!isAllowed) cautionIfUnchecked(property, target);
  const valid = Valid(() => target, {
    ...validOptionsOf(property.typed),
    groups: [noGroup],
    unknownProperties: 'keep',
  });
  const demandsList = property.rules.some(({ decoration }) => decoration.each || demandedType(decoration) === 'array');
  return [isCollection(emitted) || demandsList ? Each(Allow(), valid) : valid];
}

function cautionIfUnchecked({ hasRules, caution }: Property, held: Class): void {
  if (!hasRules(held)) return;
  caution(
    `it holds the class ${nameOf(held)}, whose constraints would not run`,
    'Add @ValidateNested(), or @Allow() to leave it unchecked',
  );
}
