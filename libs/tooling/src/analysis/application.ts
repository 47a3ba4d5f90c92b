import { posix } from 'node:path';
import type TS from 'typescript';
import { getOrCreate } from '../../../core/src/internal.js';
import { findNodes, importsOf, isOwnFile } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { packageName } from '../compiler/table-file.js';

const testName = /\.(e2e-)?(spec|test)\.[cm]?tsx?$|\/__tests__\//;
/** `users.int-spec.ts` is a test, but `product-spec.ts` may hold a DTO. */
const possibleTestName = /-(spec|test)\.[cm]?tsx?$/;

export const hasTestName = ({ fileName }: Pick<TS.SourceFile, 'fileName'>): boolean =>
  testName.test(fileName) || possibleTestName.test(fileName);

/** The files that run together with a table: whatever imports it, and all that those import. */
export class ApplicationFiles {
  readonly files: readonly TS.SourceFile[];
  private readonly imports = new Map<TS.SourceFile, TS.SourceFile[]>();
  private readonly importers = new Map<TS.SourceFile, TS.SourceFile[]>();
  private readonly dependents: ReadonlySet<TS.SourceFile>;
  private usedOutsideTests?: ReadonlySet<TS.SourceFile>;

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
    const isImported = [...this.dependents].some((file) => file !== table && !this.isTest(file) && !isSetUpFile(file));
    const beside = isImported
      ? []
      : own.filter(({ fileName }) => fileName.startsWith(`${posix.dirname(table.fileName)}/`));
    this.files = [...closure([...this.dependents, ...beside], (file) => this.importedBy(file))]
      .filter((file) => !this.isTest(file))
      .sort((first, second) => (first.fileName < second.fileName ? -1 : 1));
  }

  /** A file with a name such as `product-spec.ts` is a test only if the other code does not import it, even for a type. */
  isTest(file: TS.SourceFile): boolean {
    if (testName.test(file.fileName)) return true;
    if (!possibleTestName.test(file.fileName)) return false;
    this.usedOutsideTests ??= closure(
      this.program.getSourceFiles().filter((other) => isOwnFile(this.program, other) && !hasTestName(other)),
      (other) => this.filesOf(importsOf(other)).filter(({ fileName }) => !testName.test(fileName)),
    );
    return !this.usedOutsideTests.has(file);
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
    const isEntry = usesFactory || (this.importers.get(file) ?? []).every((other) => this.isTest(other));
    return isEntry && findNodes(file, ts.isCallExpression, runsNow).length > 0;
  }

  private importedBy(file: TS.SourceFile): TS.SourceFile[] {
    return getOrCreate(this.imports, file, () => this.filesOf(importsOf(file).filter(({ isTypeOnly }) => !isTypeOnly)));
  }

  private filesOf(imports: ReturnType<typeof importsOf>): TS.SourceFile[] {
    return imports
      .filter(({ specifier }) => specifier.text.split('/')[0] !== packageName)
      .flatMap(({ specifier }) => this.program.getTypeChecker().getSymbolAtLocation(specifier)?.declarations ?? [])
      .filter(ts.isSourceFile)
      .filter((imported) => !imported.isDeclarationFile);
  }
}

export function closure<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): Set<T> {
  // A Set visits what is added while it is being walked, and nothing twice.
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}
