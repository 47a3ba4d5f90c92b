import type TS from 'typescript';
import { findNodes, valueAt } from '../compiler/syntax.js';
import { ts } from '../compiler/typescript.js';

/** A configuration in JSON or in code. Edits insert text, so that comments and layout stay. */
export class ConfigFile {
  readonly isJson: boolean;
  private readonly source: TS.SourceFile;
  private readonly insertions: [position: number, text: string][] = [];

  constructor(
    readonly path: string,
    text: string,
  ) {
    this.isJson = path.endsWith('.json');
    this.source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  }

  get text(): string {
    return this.source.text;
  }

  /** Its object literals, outermost first. */
  get objects(): TS.ObjectLiteralExpression[] {
    return findNodes(this.source, ts.isObjectLiteralExpression);
  }

  /** What `export default` or `module.exports =` gives. */
  get exported(): TS.Expression | undefined {
    for (const statement of this.source.statements) {
      if (ts.isExportAssignment(statement)) return statement.expression;
      const assignment = ts.isExpressionStatement(statement) ? statement.expression : statement;
      if (ts.isBinaryExpression(assignment) && assignment.left.getText() === 'module.exports') return assignment.right;
    }
    return undefined;
  }

  /**
   * Adds an item to the list at a path beneath an object, creating what is missing. False if the path holds something
   * other than a list.
   */
  addToList(owner: TS.Node, path: readonly string[], item: string): boolean {
    const [key, ...rest] = path;
    if (key === undefined) return ts.isArrayLiteralExpression(owner) && this.prepend(owner, item);
    if (!ts.isObjectLiteralExpression(owner)) return false;
    const value = valueAt(owner, key);
    if (value) return this.addToList(value, rest, item);
    // A shorthand property or a spread may set the same key, and would override ours.
    if (owner.properties.some((other) => ts.isSpreadAssignment(other) || other.name.getText() === key)) return false;
    const name = (text: string): string => (this.isJson ? `"${text}"` : text);
    const nested = rest.reduceRight((inner, step) => `{ ${name(step)}: ${inner} }`, `[${item}]`);
    return this.prepend(owner, `${name(key)}: ${nested}`);
  }

  prepend(list: TS.ArrayLiteralExpression | TS.ObjectLiteralExpression, item: string): true {
    const [first] = ts.isArrayLiteralExpression(list) ? list.elements : list.properties;
    const gap = /^\s*/.exec(this.text.slice(list.getStart() + 1))?.[0] ?? '';
    this.insertions.push([list.getStart() + 1, first ? `${gap}${item},${gap ? '' : ' '}` : item]);
    return true;
  }

  addImport(statement: string): void {
    const last = this.source.statements.findLast(ts.isImportDeclaration);
    this.insertions.push(last ? [last.end, `\n${statement}`] : [0, `${statement}\n`]);
  }

  get editedText(): string {
    return this.insertions
      .toSorted(([first], [second]) => second - first)
      .reduce((text, [position, added]) => text.slice(0, position) + added + text.slice(position), this.text);
  }
}
