import { posix } from 'node:path';
import type TS from 'typescript';
import { getOrCreate } from '../../../core/src/internal.js';
import { findNodes, importsOf, isOwnFile } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { packageName } from '../compiler/table-file.js';

export const isTest = (file: Pick<TS.SourceFile, 'fileName'>): boolean =>
  /[.-](spec|test)\.[cm]?tsx?$|\/__tests__\//.test(file.fileName);

/** The files that run together with a table: whatever imports it, and all that those import. */
export class ApplicationFiles {
  readonly files: readonly TS.SourceFile[];
  private readonly imports = new Map<TS.SourceFile, TS.SourceFile[]>();
  private readonly importers = new Map<TS.SourceFile, TS.SourceFile[]>();
  private readonly dependents: ReadonlySet<TS.SourceFile>;

  constructor(
    private readonly program: TS.Program,
    readonly table: TS.SourceFile,
  ) {
    const own = program.getSourceFiles().filter((file) => isOwnFile(program, file));
    for (const file of own) {
      for (const imported of this.importedBy(file)) getOrCreate(this.importers, imported, () => []).push(file);
    }
    this.dependents = closure([table], (file) => this.importers.get(file) ?? []);
    // If only tests import the table so far, the files in the table's folder count as the application.
    const isSetUpFile = (file: TS.SourceFile): boolean =>
      file.text.includes('useDeclaredTypes') && this.importedBy(file).length === 1;
    const isImported = [...this.dependents].some((file) => file !== table && !isTest(file) && !isSetUpFile(file));
    const beside = isImported
      ? []
      : own.filter(({ fileName }) => fileName.startsWith(`${posix.dirname(table.fileName)}/`));
    this.files = [...closure([...this.dependents, ...beside], (file) => this.importedBy(file))]
      .filter((file) => !isTest(file))
      .sort((first, second) => (first.fileName < second.fileName ? -1 : 1));
  }

  /**
   * Whether importing the file starts the application. The table must not import it: that would start a second
   * application under a test, or wait for ever on its own start-up.
   */
  isStartedBy(file: TS.SourceFile): boolean {
    const usesFactory = /\bNestFactory\s*\./.test(file.text);
    if (file.isDeclarationFile || !(usesFactory || this.dependents.has(file))) return false;
    const runsNow = (node: TS.Node): boolean => !ts.isFunctionLike(node) && !ts.isClassLike(node);
    if (findNodes(file, ts.isAwaitExpression, runsNow).length > 0) return true;
    const isEntry = usesFactory || (this.importers.get(file) ?? []).every(isTest);
    return isEntry && findNodes(file, ts.isCallExpression, runsNow).length > 0;
  }

  private importedBy(file: TS.SourceFile): TS.SourceFile[] {
    return getOrCreate(this.imports, file, () =>
      importsOf(file)
        .filter(({ specifier, isTypeOnly }) => !isTypeOnly && specifier.text.split('/')[0] !== packageName)
        .flatMap(({ specifier }) => this.program.getTypeChecker().getSymbolAtLocation(specifier)?.declarations ?? [])
        .filter(ts.isSourceFile)
        .filter((imported) => !imported.isDeclarationFile),
    );
  }
}

export function closure<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  // A Set visits what is added while it is being walked, and nothing twice.
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}
