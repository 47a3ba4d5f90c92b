import type TS from 'typescript';
import { type ClassEntry, getOrCreate } from '../../../../core/src/internal.js';
import { isOwnFile, keyOf } from '../../compiler/syntax.js';
import { ts } from '../../compiler/typescript.js';
import { isWorkspaceDeclaration } from '../../compiler/workspace.js';
import type { Decorators } from '../decorators.js';
import { lineageOf } from '../members.js';

/** Whether the class, an ancestor or a class that one of them `implements` has a constraint on a method or a parameter. */
export function hasConstrainedMethods(checker: TS.TypeChecker, decorators: Decorators, type: TS.Type): boolean {
  const lineage = lineageOf(checker, type);
  const contracts = lineage
    .flatMap(({ heritageClauses = [] }) => heritageClauses)
    .flatMap(({ token, types }) => (token === ts.SyntaxKind.ImplementsKeyword ? types : []))
    .flatMap((node) => lineageOf(checker, checker.getTypeAtLocation(node)));
  const methods = [...lineage, ...contracts].flatMap(({ members }) => members.filter(ts.isMethodDeclaration));
  // An abstract method cannot have decorators, so its constraints come from a mapping, which the build cannot see.
  if (contracts.some(({ members }) => members.some((member) => ts.isMethodDeclaration(member) && !member.body)))
    return true;
  return decorators.on(methods.flatMap((method) => [method, ...method.parameters])).has('constraint');
}

/** The names for all the methods of a class, since a mapping may constrain one that has no decorator. */
export function parameterNamesOf(program: TS.Program, type: TS.Type): ClassEntry['parameterNames'] {
  const byMethod = new Map<string, string[][]>();
  for (const owner of lineageOf(program.getTypeChecker(), type).reverse()) {
    const file = owner.getSourceFile();
    // A package's declarations may be written by hand, with other names than its code has.
    const isReliable = isOwnFile(program, file) || isWorkspaceDeclaration(program, file);
    for (const [key, declarations] of implementedMethodsOf(owner)) {
      const written = declarations.length > 1 ? declarations.find(({ body }) => body) : declarations[0];
      getOrCreate(byMethod, key, () => []).push(written && isReliable ? namesIn(written) : []);
    }
  }
  const named = [...byMethod].filter(([, lists]) => lists.flat().some(Boolean));
  return named.length > 0 ? Object.fromEntries(named) : undefined;
}

/** The methods that a class puts on its prototype, each with its overloads. */
function implementedMethodsOf({ members }: TS.ClassLikeDeclaration): Map<string, TS.MethodDeclaration[]> {
  const methods = new Map<string, TS.MethodDeclaration[]>();
  for (const method of members.filter(ts.isMethodDeclaration)) {
    const key = keyOf(method);
    const isAbsent = ts.getCombinedModifierFlags(method) & (ts.ModifierFlags.Static | ts.ModifierFlags.Abstract);
    if (key !== undefined && !isAbsent) getOrCreate(methods, key, () => []).push(method);
  }
  return methods;
}

function namesIn({ parameters }: TS.MethodDeclaration): string[] {
  return parameters.map(({ name }) => (ts.isIdentifier(name) ? name.text : '')).filter((name) => name !== 'this');
}
