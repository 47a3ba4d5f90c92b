import type TS from 'typescript';
import type { ClassEntry, TypeEntry } from '../../../core/src/internal.js';

/** Where a class is found at run time: in a file of the project, in a package, or else on `globalThis`. */
export interface ClassLocation {
  readonly file?: string;
  readonly package?: string;
  /** The export's name, and the names beneath it where that is a namespace. */
  readonly path: readonly string[];
}

export interface AnalysedClass extends Omit<ClassEntry, 'load'> {
  readonly location: ClassLocation;
  /**
   * The application starts even if the class cannot be imported. That holds for a class that the table only describes,
   * and for a library's class, which may be exported by the declarations but not by the code.
   */
  readonly isOptional?: true;
}

export interface BuildError {
  readonly file: string;
  /** The line and the column count from 1. */
  readonly line: number;
  readonly column: number;
  /** The problem and its remedy. */
  readonly message: string;
}

/** A type table as plain data. It must not be used if there are errors. */
export interface Analysis {
  readonly classes: readonly AnalysedClass[];
  readonly types: readonly TypeEntry[];
  readonly errors: readonly BuildError[];
  /** The places that are unchecked because of a library's type: one sentence for each property, parameter or result. */
  readonly unchecked: readonly string[];
  /** The names of the classes in the workspace's built code, whose methods the table cannot describe. */
  readonly prebuilt?: readonly string[];
  /**
   * The properties that a client may set only because their type makes them known, as `Class.property`. Finding them
   * walks the whole table, and only `init` asks.
   */
  readonly listOpenedProperties: () => string[];
}

export function errorAt(node: TS.Node, problem: string, remedy: string): BuildError {
  const file = node.getSourceFile();
  const { line, character } = file.getLineAndCharacterOfPosition(
    ((node as TS.NamedDeclaration).name ?? node).getStart(),
  );
  return { file: file.fileName, line: line + 1, column: character + 1, message: `${problem}. ${remedy}.` };
}
