import type TS from 'typescript';
import { keyOf } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { closure } from './application.js';

/** A type and all that it extends, through mixins too. */
export function ancestryOf(checker: TS.TypeChecker, type: TS.Type): TS.Type[] {
  const basesOf = (current: TS.Type): readonly TS.Type[] => {
    if (current.isIntersection()) return current.types;
    const target = (current as Partial<TS.TypeReference>).target ?? current;
    return target.isClassOrInterface() ? checker.getBaseTypes(target) : [];
  };
  return [...closure([type], basesOf)];
}

/** The declarations of a class and of its ancestors. */
export function lineageOf(checker: TS.TypeChecker, type: TS.Type): TS.ClassLikeDeclaration[] {
  return ancestryOf(checker, type).flatMap((link) => link.getSymbol()?.declarations?.filter(ts.isClassLike) ?? []);
}

/** Every declaration of a member, overridden ones included, since their constraints are inherited. */
export function memberDeclarationsOf(member: TS.Symbol, lineage: readonly TS.ClassLikeDeclaration[]): TS.Declaration[] {
  if (lineage.length === 0) return member.declarations ?? [];
  const overridden = lineage
    .flatMap(({ members }) => members.filter((other) => keyOf(other) === member.name))
    .filter((other) => !(ts.getCombinedModifierFlags(other) & ts.ModifierFlags.Static));
  return [...new Set([...(member.declarations ?? []), ...overridden])];
}

export function isMethod({ flags }: TS.Symbol): boolean {
  return (flags & ts.SymbolFlags.Method) !== 0;
}

export function hasSymbolKey({ escapedName }: TS.Symbol): boolean {
  return (escapedName as string).startsWith('__@');
}

export function isNonPublicMember({ escapedName, declarations = [] }: TS.Symbol): boolean {
  const isNonPublic = (declaration: TS.Declaration): boolean =>
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0;
  return (escapedName as string).startsWith('__#') || declarations.some(isNonPublic);
}

/** The class in whose body a member is declared. */
export function declaringClassOf(declaration: TS.Declaration): TS.ClassLikeDeclaration | undefined {
  const owner = ts.isParameter(declaration) ? declaration.parent.parent : declaration.parent;
  return ts.isClassLike(owner) ? owner : undefined;
}

export function isCallable(type: TS.Type): boolean {
  return type.getCallSignatures().length + type.getConstructSignatures().length > 0;
}

/** A class's method, a getter without a setter, or a field that holds a function. No input supplies those. */
export function isBehaviour(checker: TS.TypeChecker, member: TS.Symbol): boolean {
  const declarations = member.declarations ?? [];
  if (!declarations.some(declaringClassOf)) return false;
  if (declarations.every(ts.isGetAccessor) || declarations.some(ts.isMethodDeclaration)) return true;
  return isCallable(checker.getTypeOfSymbol(member).getNonNullableType());
}

export function hasInitializer(declaration: TS.Declaration): boolean {
  return (
    (ts.isPropertyDeclaration(declaration) || ts.isParameter(declaration)) && declaration.initializer !== undefined
  );
}
