import type TS from 'typescript';
import { getOrCreate } from '../../../core/src/internal.js';
import { isLoose } from '../compiler/program.js';
import { findNodes } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';

/** A place for a value: the types that it admits, with null and undefined set apart. */
export interface Slot {
  readonly alternatives: readonly TS.Type[];
  readonly optional: boolean;
  readonly nullable: boolean;
}

const slots = { required: new WeakMap<TS.Type, Slot>(), optional: new WeakMap<TS.Type, Slot>() };

/**
 * Properties of the same type share a slot, so it is analysed only once. Generated code repeats types thousands of
 * times.
 */
export function slotOf(checker: TS.TypeChecker, types: readonly TS.Type[], isOptional = false): Slot {
  const read = (): Slot => readSlot(checker, types, isOptional);
  return types.length === 1
    ? getOrCreate(slots[isOptional ? 'optional' : 'required'], types[0] as TS.Type, read)
    : read();
}

function readSlot(checker: TS.TypeChecker, types: readonly TS.Type[], isOptional: boolean): Slot {
  const { Any, Unknown, Undefined, Void, Null, Never } = ts.TypeFlags;
  const all = types.flatMap((type) => alternativesOf(checker, type));
  const has = (flags: number): boolean => all.some((type) => type.flags & (flags | Any | Unknown));
  const values = [...new Set(all.filter((type) => !(type.flags & (Undefined | Void | Null | Never))))];
  const present = values.filter((type) => !mirrorsBuiltIn(type, values));
  return {
    alternatives: admitsAllJson(checker, present) ? [checker.getAnyType()] : present,
    optional: isOptional || has(Undefined | Void),
    nullable: has(Null),
  };
}

/**
 * The type of a property or a parameter, as its author meant it. Without `strictNullChecks`, `note: string = null`
 * admits null, `note = null` is `any`, and `tags = []` is `any[]`.
 */
export function declaredTypesOf(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Type[] {
  const type = checker.getTypeOfSymbol(symbol);
  const { initializer, type: annotation } = (symbol.valueDeclaration ?? {}) as Partial<TS.PropertyDeclaration>;
  if (!initializer || !isLoose(checker)) return [type];
  const isNull = (node: TS.Node): boolean => node.kind === ts.SyntaxKind.NullKeyword;
  if (annotation) return isNull(initializer) ? [type, checker.getNullType()] : [type];
  const isEmptyList = (node: TS.Node): boolean => ts.isArrayLiteralExpression(node) && node.elements.length === 0;
  const any = checker.getAnyType();
  // The checker has had this method in every version that we support, but does not declare it.
  if (isEmptyList(initializer)) return [(checker as unknown as ArrayTypes).createArrayType(any)];
  const saysNothing = (node: TS.Node): node is TS.Node =>
    isNull(node) || isEmptyList(node) || (ts.isIdentifier(node) && node.text === 'undefined');
  const isLiteral = (node: TS.Node): boolean =>
    ts.isObjectLiteralExpression(node) || ts.isPropertyAssignment(node) || ts.isArrayLiteralExpression(node);
  return [findNodes(initializer, saysNothing, isLiteral).length > 0 ? any : type];
}

interface ArrayTypes {
  createArrayType(member: TS.Type): TS.Type;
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

/**
 * Whether the type is a mapped copy of a built-in in the same union. `DeepPartial<Date>` is a Date, or an object with
 * Date's methods, all optional. Any object would pass as the second, which nobody means.
 */
function mirrorsBuiltIn(type: TS.Type, alternatives: readonly TS.Type[]): boolean {
  if (!(type.flags & ts.TypeFlags.Object && (type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped)) return false;
  return alternatives.some((other) => {
    const isBuiltIn = (other.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Variable;
    const method = isBuiltIn ? other.getProperties().find(({ flags }) => flags & ts.SymbolFlags.Method) : undefined;
    return method !== undefined && type.getProperty(method.name)?.declarations?.[0] === method.declarations?.[0];
  });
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
