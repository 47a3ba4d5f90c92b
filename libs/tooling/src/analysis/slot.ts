import type TS from 'typescript';
import { ts } from '../compiler/typescript.js';

/** A place for a value: the types that it admits, with null and undefined set apart. */
export interface Slot {
  readonly alternatives: readonly TS.Type[];
  readonly optional: boolean;
  readonly nullable: boolean;
}

export function slotOf(checker: TS.TypeChecker, types: readonly TS.Type[], isOptional = false): Slot {
  const { Any, Unknown, Undefined, Void, Null, Never } = ts.TypeFlags;
  const all = types.flatMap((type) => alternativesOf(checker, type));
  const has = (flags: number): boolean => all.some((type) => type.flags & (flags | Any | Unknown));
  const present = [...new Set(all.filter((type) => !(type.flags & (Undefined | Void | Null | Never))))];
  return {
    alternatives: admitsAllJson(checker, present) ? [checker.getAnyType()] : present,
    optional: isOptional || has(Undefined | Void),
    nullable: has(Null),
  };
}

/** A type parameter that nothing has filled in stands for its bound. */
function alternativesOf(checker: TS.TypeChecker, type: TS.Type): TS.Type[] {
  if (type.isUnion()) return type.types.flatMap((member) => alternativesOf(checker, member));
  const isOpen = ({ flags }: TS.Type): boolean =>
    (flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index)) !== 0;
  if (!(type.isIntersection() ? type.types : [type]).some(isOpen)) return [type];
  const bound = checker.getBaseConstraintOfType(type);
  return bound && bound !== type ? alternativesOf(checker, bound) : [checker.getAnyType()];
}

/** Whether these are the members of an alias like `JsonValue`, which leaves nothing to check. */
function admitsAllJson(checker: TS.TypeChecker, alternatives: readonly TS.Type[]): boolean {
  const scalars = [checker.getStringType(), checker.getNumberType(), checker.getTrueType(), checker.getFalseType()];
  const covers = (types: readonly TS.Type[], wanted: readonly TS.Type[]): boolean =>
    wanted.every((one) => types.some((type) => checker.isTypeAssignableTo(one, type)));
  if (alternatives.length < scalars.length + 2) return false;
  const objects = alternatives.filter(({ flags }) => flags & ts.TypeFlags.StructuredType);
  const list = objects.find((type) => !type.getStringIndexType() && type.getNumberIndexType());
  const record = objects.find((type) => type.getStringIndexType() && type.getProperties().length === 0);
  if (!list || !record || !covers(alternatives, scalars)) return false;
  return [list.getNumberIndexType(), record.getStringIndexType()].every((member) => {
    const inner = alternativesOf(checker, member as TS.Type);
    return inner.includes(list) && inner.includes(record) && covers(inner, [...scalars, checker.getNullType()]);
  });
}
