import type TS from 'typescript';
import { ts } from '../../compiler/typescript.js';

const deepest = 3;

/** `Page<User[]>` gives `Page_UserList`. Undefined for a type that is not generic, or has an argument without a name. */
export function genericNameOf(checker: TS.TypeChecker, type: TS.Type): string | undefined {
  const argumentsOf = (generic: TS.Type): readonly TS.Type[] => {
    if (generic.aliasSymbol) return generic.aliasTypeArguments ?? [];
    const count = (generic as Partial<TS.TypeReference>).target?.typeParameters?.length;
    return count ? checker.getTypeArguments(generic as TS.TypeReference).slice(0, count) : [];
  };
  const join = (parts: readonly (string | undefined)[]): string | undefined =>
    parts.every((part) => part !== undefined && /^[\w.-]+$/.test(part) && !part.startsWith('__'))
      ? parts.join('_')
      : undefined;
  const nameOf = (part: TS.Type, depth: number): string | undefined => {
    if (depth > deepest) return undefined;
    const inner = (types: readonly TS.Type[]): (string | undefined)[] => types.map((one) => nameOf(one, depth + 1));
    if (!part.aliasSymbol && checker.isArrayType(part)) return join(inner(argumentsOf(part)))?.concat('List');
    const symbol = part.aliasSymbol ?? part.getSymbol();
    if (symbol) return join([symbol.name, ...inner(argumentsOf(part))]);
    if (part.isUnion() && !(part.flags & ts.TypeFlags.Boolean)) return join(inner(part.types).sort());
    return join([part.isStringLiteral() ? part.value : checker.typeToString(part)]);
  };
  return argumentsOf(type).length > 0 ? nameOf(type, 0) : undefined;
}
