import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml';
import { isPlainObject, shorten } from '../../../core/src/internal.js';
import { refuse, type SourceFile } from './source-file.js';

type Path = readonly (string | number)[];

/** Catches a YAML alias that contains itself. No real file is nested this deeply. */
const maxDepth = 64;

/** A value in a JSON or YAML file, which knows its place. */
export class DocumentNode {
  constructor(
    readonly value: unknown,
    private readonly path: Path,
    private readonly locate: (path: Path) => string,
  ) {
    if (path.length > maxDepth) this.refuse('it is nested too deeply', 'Look for an alias inside its own anchor');
  }

  get place(): string {
    return this.locate(this.path);
  }

  get isObject(): boolean {
    return isPlainObject(this.value);
  }

  refuse(problem: string, remedy: string): never {
    return refuse(this.place, problem, remedy);
  }

  /** The members of an object. Where `known` is given, any other key is a mistake. */
  members(known?: readonly string[]): Map<string, DocumentNode> {
    if (!isPlainObject(this.value)) return this.expected('an object');
    const members = new Map(Object.entries(this.value).map(([key, value]) => [key, this.child(key, value)]));
    for (const [key, member] of members) {
      if (known && !known.includes(key))
        member.refuse(`${quote(key)} is not known here`, `Use one of ${known.join(', ')}`);
    }
    return members;
  }

  items(): DocumentNode[] {
    if (!Array.isArray(this.value)) return this.expected('a list');
    return this.value.map((value, index) => this.child(index, value));
  }

  /** The items of a list. Any other value counts as a list of one. */
  oneOrMore(): DocumentNode[] {
    return Array.isArray(this.value) ? this.items() : [this];
  }

  text(): string {
    return typeof this.value === 'string' ? this.value : this.expected('text');
  }

  oneOf<const T>(choices: readonly T[]): T {
    return choices.includes(this.value as T) ? (this.value as T) : this.expected(choices.join(' or '));
  }

  /** The plain value, with a bigint only for an integer that no number can hold. */
  data(): unknown {
    const { value } = this;
    if (Array.isArray(value)) return this.items().map((item) => item.data());
    if (this.isObject) return Object.fromEntries([...this.members()].map(([key, member]) => [key, member.data()]));
    return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
  }

  expected(what: string): never {
    return this.refuse(`expected ${what}, but found ${describe(this.value)}`, 'Correct the value');
  }

  private child(key: string | number, value: unknown): DocumentNode {
    return new DocumentNode(value, [...this.path, key], this.locate);
  }
}

export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

function describe(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'an object';
  return typeof value === 'string' ? quote(value) : String(value);
}

/** JSON goes through the YAML parser too, which unlike `JSON.parse` gives positions and notices a repeated key. */
export function readDocument(file: SourceFile): DocumentNode {
  const isJson = /\.json$/i.test(file.path);
  const remedy = `Correct the ${isJson ? 'JSON' : 'YAML'}`;
  const comment = isJson ? file.text.search(/^[ \t]*\/[/*]/m) : -1;
  if (comment >= 0) refuse(file.placeOf(comment), 'JSON has no comments', 'Remove it, or use YAML');
  const document = parseDocument(file.text, {
    schema: isJson ? 'json' : 'core',
    intAsBigInt: true,
    stringKeys: true,
    prettyErrors: false,
  });
  const [mistake] = [...document.errors, ...document.warnings];
  if (mistake) {
    const problem = mistake.code === 'MULTIPLE_DOCS' ? 'a second document starts here' : shorten(mistake.message);
    refuse(file.placeOf(mistake.pos[0]), problem, remedy);
  }
  if (isJson && document.contents) checkStrictJson(file);
  // YAML reads the bare word Null as no value, but here it is the name of a constraint.
  visit(document, {
    Scalar: (_, scalar) => {
      if (scalar.source === 'Null') scalar.value = scalar.source;
    },
  });
  let value: unknown;
  try {
    value = document.toJS();
  } catch (error) {
    refuse(file.path, shorten((error as Error).message), remedy);
  }
  return new DocumentNode(value, [], (path) => file.placeOf(offsetOf(document, path)));
}

/** The YAML parser would take stray text, such as a comment after a comma, for part of the next key. */
function checkStrictJson(file: SourceFile): void {
  try {
    JSON.parse(file.text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    refuse(position ? file.placeOf(Number(position)) : file.path, shorten(message), 'Correct the JSON');
  }
}

/** Where the last key of `path` is written, or the alias that leads to it. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && item.key.value === key) : undefined;
    node = isSeq(node) ? node.items[key as number] : pair?.value;
    const marker = pair?.key ?? node;
    if (isNode(marker)) offset = marker.range?.[0] ?? offset;
  }
  return offset;
}
