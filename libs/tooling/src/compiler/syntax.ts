import type TS from 'typescript';
import { ts } from './typescript.js';

/** What a name or a module specifier stands for, behind every import and re-export. */
export function symbolAt(checker: TS.TypeChecker, node: TS.Node): TS.Symbol | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && unaliased(checker, symbol);
}

export function unaliased(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

/** The nodes at or beneath `root` that pass the test, without looking inside those that `enters` refuses. */
export function findNodes<T extends TS.Node>(
  root: TS.Node,
  test: (node: TS.Node) => node is T,
  enters: (node: TS.Node) => boolean = () => true,
): T[] {
  const found: T[] = [];
  const visit = (node: TS.Node): void => {
    if (test(node)) found.push(node);
    if (enters(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

export function decoratorsOn(node: TS.Node): readonly TS.Decorator[] {
  return (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
}

/** The name of a member, unless it is computed. */
export function keyOf({ name }: TS.NamedDeclaration): string | undefined {
  return name && (ts.isIdentifier(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}

/** The value that an object literal gives a key. */
export function valueAt(object: TS.Node | undefined, key: string): TS.Expression | undefined {
  if (!object || !ts.isObjectLiteralExpression(object)) return undefined;
  return object.properties.filter(ts.isPropertyAssignment).find((property) => keyOf(property) === key)?.initializer;
}

/** Whether the file is a source of the project, or of a package that the workspace links into it. */
export function isOwnFile(program: TS.Program, file: TS.SourceFile): boolean {
  return !file.isDeclarationFile && !(program.isSourceFileFromExternalLibrary(file) && isInstalledFile(program, file));
}

/**
 * Whether the file came with TypeScript or an installed package. A linked package does not count, since its real path
 * is outside node_modules.
 */
export function isInstalledFile(program: TS.Program, file: TS.SourceFile): boolean {
  return file.fileName.includes('/node_modules/') || program.isSourceFileDefaultLibrary(file);
}

export interface Import {
  readonly specifier: TS.StringLiteralLike;
  readonly isTypeOnly: boolean;
}

/** The imports and re-exports of a file, dynamic ones included. */
export function importsOf(file: TS.SourceFile): Import[] {
  const found: { specifier: TS.Node | undefined; isTypeOnly: boolean }[] = [];
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) {
      found.push({ specifier: statement.moduleSpecifier, isTypeOnly: statement.importClause?.isTypeOnly ?? false });
    } else if (ts.isExportDeclaration(statement)) {
      found.push({ specifier: statement.moduleSpecifier, isTypeOnly: statement.isTypeOnly });
    } else if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
      found.push({ specifier: statement.moduleReference.expression, isTypeOnly: statement.isTypeOnly });
    }
  }
  for (const call of /\bimport\s*\(/.test(file.text) ? findNodes(file, ts.isCallExpression) : []) {
    if (call.expression.kind !== ts.SyntaxKind.ImportKeyword) continue;
    found.push({ specifier: call.arguments[0], isTypeOnly: false });
  }
  return found.filter((entry): entry is Import => !!entry.specifier && ts.isStringLiteralLike(entry.specifier));
}
