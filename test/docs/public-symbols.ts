import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';

/** An export, or a member that a user meets through one. */
export interface PublicSymbol {
  readonly name: string;
  readonly node: ts.Declaration;
  /** An exported function, class or constant. */
  readonly isValue: boolean;
  readonly isOptionalSetting: boolean;
  readonly text: string;
  readonly tags: readonly { readonly name: string; readonly text: string }[];
}

const isHidden = (node: ts.Declaration) =>
  (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier) !== 0 ||
  /^[#[]/.test(ts.getNameOfDeclaration(node)?.getText() ?? '[');

/** What an editor shows for the exports of every entry point, and for the members of each type that they name. */
export function publicSymbols(): PublicSymbol[] {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.values<any>(exports).flatMap((target) =>
    target.import ? resolve(target.import.default.replace('dist/esm', 'libs').replace(/js$/, 'ts')) : [],
  );
  // Without other packages, only the library's own members are found.
  const host = ts.createCompilerHost({});
  const fileExists = (path: string) => !path.includes('node_modules') && ts.sys.fileExists(path);
  const options = { module: ts.ModuleKind.NodeNext, types: [], lib: ['lib.es2023.d.ts'], strict: true };
  const program = ts.createProgram(entries, options, { ...host, fileExists });
  const checker = program.getTypeChecker();
  const resolved = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const found = new Map<ts.Node, PublicSymbol>();
  const add = (symbol: ts.Symbol, node: ts.Declaration, name: string, isValue = false) =>
    found.set(node, {
      name,
      node,
      isValue,
      isOptionalSetting: /^\w+Options\.\w+$/.test(name) && (symbol.flags & ts.SymbolFlags.Optional) !== 0,
      text: ts.displayPartsToString(symbol.getDocumentationComment(checker)),
      tags: symbol.getJsDocTags(checker).map(({ name, text }) => ({ name, text: ts.displayPartsToString(text) })),
    });

  const exportedTypes = new Set<string>();
  const reached = new Set<ts.Symbol>();
  for (const entry of entries) {
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)) {
      const symbol = resolved(exported);
      const node = symbol.valueDeclaration ?? symbol.declarations![0];
      add(symbol, node, exported.name, (symbol.flags & ts.SymbolFlags.Value) !== 0);
      reached.add(symbol);
      if (symbol.flags & ts.SymbolFlags.Type) exportedTypes.add(symbol.name);
    }
  }

  // Other types and deeper members only repeat what a foreign interface asks, such as a Vite plugin's.
  const isOurs = (name: string) => {
    const [type, ...members] = name.split('.');
    if (type.endsWith('Options')) return !name.includes('~standard');
    return members.length === 1 && (exportedTypes.has(type) || /^(CallContext|SuppliedRules|ValueClass)$/.test(type));
  };
  const visit = (node: ts.Node, owner: string): void => {
    if (
      ts.isBlock(node) ||
      ts.isDecorator(node) ||
      ts.isConditionalTypeNode(node) ||
      ts.isTypeParameterDeclaration(node)
    )
      return;
    const isMember =
      ts.isTypeElement(node) || ts.isClassElement(node) || ts.isParameterPropertyDeclaration(node, node.parent);
    if (isMember && node.name) {
      if (isHidden(node)) return;
      const symbol =
        checker
          .getTypeAtLocation(ts.isParameter(node) ? node.parent.parent : node.parent)
          .getProperty(node.name.getText()) ?? checker.getSymbolAtLocation(node.name)!;
      owner = `${owner}.${symbol.name}`;
      if (isOurs(owner) && !ts.isParameter(node.parent.parent)) add(symbol, symbol.declarations![0], owner);
    }
    if (ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) {
      const symbol = checker.getSymbolAtLocation(ts.isTypeReferenceNode(node) ? node.typeName : node.expression);
      const target = symbol && resolved(symbol);
      if (target?.declarations?.[0].getSourceFile().fileName.startsWith(resolve('libs'))) reached.add(target);
    }
    const { initializer } = node as { initializer?: ts.Expression };
    node.forEachChild((child) => {
      if (child !== initializer) visit(child, owner);
      // The attributes of a built-in are the type arguments of its definition.
      else if (ts.isCallExpression(child)) child.typeArguments?.forEach((type) => visit(type, owner));
    });
  };
  for (const symbol of reached) for (const node of symbol.declarations!) visit(node, symbol.name);
  return [...found.values()];
}
