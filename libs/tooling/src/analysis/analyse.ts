import type TS from 'typescript';
import { decoratorsOn, findNodes, isOwnFile, symbolAt } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { librarySourceTest, prebuiltClassesOf } from '../compiler/workspace.js';
import type { Analysis } from './analysis.js';
import { ApplicationFiles } from './application.js';
import { ClassLocator } from './class-locator.js';
import { Decorators } from './decorators.js';
import { hasConstrainedMethods } from './descriptions/parameter-names.js';
import { lineageOf } from './members.js';
import { symbolNameOf, TableBuilder } from './table-builder.js';
import { isTableSource, packageName } from '../compiler/table-file.js';

/** The one-line files of a program: one for each application in it. */
export function tableFilesOf(program: TS.Program): TS.SourceFile[] {
  return program.getSourceFiles().filter((file) => isOwnFile(program, file) && isTableSource(file.text));
}

/** Reads the declared types of the application that a one-line file belongs to. The program must check nulls. */
export function analyse(program: TS.Program, tableFile: TS.SourceFile): Analysis {
  const checker = program.getTypeChecker();
  const application = new ApplicationFiles(program, tableFile);
  const locator = new ClassLocator(program, application);
  const decorators = new Decorators(checker);
  const isLibrarySource = librarySourceTest(program, tableFile);
  const builder = new TableBuilder(program, locator, decorators, isLibrarySource);

  if (!findsThisPackage(checker, tableFile)) {
    const problem = `TypeScript cannot find ${packageName}, so no decorator of it would be recognised`;
    builder.report(tableFile.statements[0] as TS.Node, problem, 'Install it in this project');
    return builder.finish();
  }

  const classes = application.files.flatMap(classesIn);
  const bases = new Set(
    classes
      .flatMap(({ heritageClauses = [] }) =>
        heritageClauses.filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword),
      )
      .flatMap((clause) => findNodes(clause, ts.isIdentifier).map((name) => symbolAt(checker, name))),
  );
  const prebuilt = prebuiltClassesOf(program, application.files);
  for (const declaration of classes) {
    const type = checker.getTypeAtLocation(declaration);
    const { hasMethods, hasConstraints } = rolesOf(checker, decorators, type);
    if (hasMethods || hasConstrainedMethods(checker, decorators, type)) builder.addParameterNamesOf(type.symbol);
    if (!hasMethods && !hasConstraints) continue;
    const location = locator.locate(type.symbol);
    if ('reason' in location) {
      // A base class needs no entry, since the entry of its subclass has all inherited members.
      if (bases.has(type.symbol)) continue;
      const name = symbolNameOf(type.symbol);
      // A class that a workspace library does not export is checked by its decorators alone, as in an installed
      // library.
      if (isLibrarySource(declaration.getSourceFile())) prebuilt.push(name);
      builder.report(declaration, `${name} ${location.reason}, so its types cannot be enforced`, location.remedy);
      continue;
    }
    if (hasMethods) builder.addMethodsOf(type.symbol);
    if (hasConstraints) builder.addDataClass(type.symbol);
  }
  return { ...builder.finish(), prebuilt };
}

function findsThisPackage(checker: TS.TypeChecker, tableFile: TS.SourceFile): boolean {
  const specifier = tableFile.statements.find(ts.isExportDeclaration)?.moduleSpecifier;
  return !!specifier && !!checker.getSymbolAtLocation(specifier);
}

/** The classes outside functions. A class inside a mixin function is reached through its subclasses. */
function classesIn(file: TS.SourceFile): TS.ClassDeclaration[] {
  return findNodes(file, ts.isClassDeclaration, (node) =>
    [ts.isSourceFile, ts.isModuleDeclaration, ts.isModuleBlock].some((is) => is(node)),
  );
}

function rolesOf(
  checker: TS.TypeChecker,
  decorators: Decorators,
  type: TS.Type,
): { hasMethods: boolean; hasConstraints: boolean } {
  const lineage = lineageOf(checker, type);
  // The properties of `PartialOf(Order)` lead to their declarations, though Order is not an ancestor.
  const inherited = type.getProperties().flatMap(({ declarations = [] }) => declarations);
  const members = [...new Set([...lineage.flatMap((link) => [...link.members]), ...inherited])].filter(
    (member) => decoratorsOn(member).length > 0,
  );
  const onClass = decorators.on(lineage);
  const onMethods = decorators.on(members.filter(ts.isMethodDeclaration));
  const onProperties = decorators.on(members.filter((member) => !ts.isMethodDeclaration(member)));
  return {
    hasMethods: onClass.has('validated') || onClass.has('hasHandlers') || onMethods.has('validated'),
    hasConstraints: onClass.has('constraint') || onProperties.has('constraint'),
  };
}
