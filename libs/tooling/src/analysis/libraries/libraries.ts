import type TS from 'typescript';
import { getOrCreate } from '../../../../core/src/internal.js';
import { isOwnFile } from '../../compiler/syntax.js';

const generatorsNotice = /\bdo not (edit|modify)\b|@generated\b|\b(auto-?|code )generated\b/i;

/** Recognises the declarations of libraries: packages and generated code. TypeScript's own `lib` files do not count. */
export class Libraries {
  private readonly files = new Map<TS.SourceFile, boolean>();

  constructor(private readonly program: TS.Program) {}

  declare(declarations: readonly TS.Node[] = []): boolean {
    return declarations.length > 0 && declarations.every((node) => this.wrote(node.getSourceFile()));
  }

  declareType(type: TS.Type): boolean {
    if (this.declare(type.aliasSymbol?.declarations) || this.declare(type.getSymbol()?.declarations)) return true;
    return type.isIntersection() && type.types.some((part) => this.declareType(part));
  }

  private wrote(file: TS.SourceFile): boolean {
    return getOrCreate(this.files, file, () =>
      isOwnFile(this.program, file)
        ? generatorsNotice.test(file.text.slice(0, file.getStart()))
        : !this.program.isSourceFileDefaultLibrary(file),
    );
  }
}
