import { posix } from 'node:path';
import type TS from 'typescript';
import { getOrCreate } from '../../../core/src/internal.js';
import { isDependencyOf, packageAt } from '../compiler/packages.js';
import { importsOf, isOwnFile, unaliased } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';
import { isInBuiltPackage } from '../compiler/workspace.js';
import type { ClassLocation } from './analysis.js';
import type { ApplicationFiles } from './application.js';

/** Why the table cannot import a class. */
export interface Unreachable {
  readonly reason: string;
  readonly remedy: string;
}

type Locations = Map<TS.Symbol, ClassLocation>;

/** Finds the export under which the table can import a class. */
export class ClassLocator {
  private readonly checker: TS.TypeChecker;
  private readonly inFiles = new Map<TS.SourceFile, Locations>();
  private inLibraries?: Locations;

  constructor(
    private readonly program: TS.Program,
    private readonly application: ApplicationFiles,
  ) {
    this.checker = program.getTypeChecker();
  }

  locate(symbol: TS.Symbol): ClassLocation | Unreachable {
    const file = (symbol.valueDeclaration as TS.Declaration).getSourceFile();
    if (!isOwnFile(this.program, file)) {
      if (this.isGlobal(symbol)) return { path: [symbol.name] };
      const reason = 'is a class that no module imported by this project exports';
      return this.libraryExports().get(symbol) ?? { reason, remedy: 'Import it from its own package' };
    }
    if (this.program.isSourceFileFromExternalLibrary(file)) {
      const exported = this.libraryExports().get(symbol);
      if (exported) return exported;
      if (isInBuiltPackage(this.program, file)) {
        const { name } = packageAt(posix.dirname(file.fileName));
        const reason = `is a class that the application cannot import from ${name}`;
        return { reason, remedy: 'Export it from that package, and make the application depend on it' };
      }
    }
    if (this.application.isTest(file)) {
      const remedy = 'Move it to a file whose name does not end in spec.ts or test.ts, outside __tests__';
      return { reason: 'is a class in a file that is named like a test', remedy };
    }
    if (this.application.isStartedBy(file)) {
      return { reason: 'is a class in a file that starts the application', remedy: 'Move it to a file of its own' };
    }
    const exported = getOrCreate(this.inFiles, file, () =>
      this.addExports(new Map(), this.checker.getSymbolAtLocation(file), { file: file.fileName, path: [] }),
    );
    return exported.get(symbol) ?? { reason: 'is a class that is not exported', remedy: 'Export it' };
  }

  isGlobal(symbol: TS.Symbol): boolean {
    return this.checker.resolveName(symbol.name, undefined, ts.SymbolFlags.Value, false) === symbol;
  }

  /** Only a module that the project imports itself is sure to resolve, and to be the copy that the project uses. */
  private libraryExports(): Locations {
    if (this.inLibraries) return this.inLibraries;
    const modules = new Map<TS.Symbol, ClassLocation>();
    const others = this.program.getSourceFiles().filter((file) => !this.application.isTest(file));
    for (const file of new Set([...this.application.files, ...others])) {
      for (const { specifier } of isOwnFile(this.program, file) ? importsOf(file) : []) {
        const module = this.checker.getSymbolAtLocation(specifier);
        const source = module?.declarations?.[0];
        if (!module || !source || modules.has(module)) continue;
        const place = this.placeOf(source, specifier.text, file);
        if (place) modules.set(module, { ...place, path: [] });
      }
    }
    this.inLibraries = new Map();
    for (const [module, location] of modules) this.addExports(this.inLibraries, module, location);
    return this.inLibraries;
  }

  /** How the table imports a module that is not among the project's own sources. */
  private placeOf(
    source: TS.Declaration,
    specifier: string,
    importer: TS.SourceFile,
  ): Omit<ClassLocation, 'path'> | undefined {
    const { program } = this;
    const file = source.getSourceFile();
    if (!ts.isSourceFile(source)) return { package: specifier };
    if (specifier.startsWith('.') || !program.isSourceFileFromExternalLibrary(file)) {
      return isOwnFile(program, file) || isInBuiltPackage(program, importer) ? undefined : { file: file.fileName };
    }
    // Under pnpm, what a package of the workspace depends on is hidden from the application.
    const isVisible =
      !program.isSourceFileFromExternalLibrary(importer) ||
      isDependencyOf(this.application.table.fileName, packageAt(posix.dirname(file.fileName)), specifier);
    return isVisible ? { package: specifier } : undefined;
  }

  private addExports(found: Locations, module: TS.Symbol | undefined, location: ClassLocation): Locations {
    if (!module) return found;
    const whole = module.exports?.get(ts.InternalSymbolName.ExportEquals);
    for (const exported of [...(whole ? [whole] : []), ...this.checker.getExportsOfModule(module)]) {
      if (exported.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration)) continue;
      const symbol = unaliased(this.checker, exported);
      const path = [...location.path, exported === whole ? 'default' : exported.name];
      if (path.length < (found.get(symbol)?.path.length ?? Infinity)) found.set(symbol, { ...location, path });
      const isNamespace = symbol.flags & ts.SymbolFlags.ValueModule && exported !== whole;
      if (isNamespace && path.length < 3) this.addExports(found, symbol, { ...location, path });
    }
    return found;
  }
}
