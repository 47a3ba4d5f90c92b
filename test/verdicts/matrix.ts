import { type Library, type Rule, rules } from './rules.js';
import { type Dto, values } from './values.js';

/** How the value arrives: in an instance given to `validate`, or bound from JSON or from text. */
export type Way = 'validate' | 'json' | 'text';

export interface Verdicts {
  /** The names of the values, in the order of each row. */
  readonly values: readonly string[];
  /** By `rule | type | way`. A verdict is "accepted", "accepted as …", "refused: …", "misdeclared" or "throws …". */
  readonly rows: Readonly<Record<string, readonly string[]>>;
}

export interface Change {
  readonly rule: string;
  readonly type: string;
  readonly way: Way;
  readonly value: string;
  readonly before: string;
  readonly after: string;
}

/** Tells apart all that binding can make. `util.inspect` would do so differently from one version of Node.js to the next. */
function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return typeof value === 'function' ? 'function' : String(value);
  if (value instanceof Date) return `Date ${value.toJSON()}`;
  if (Array.isArray(value)) return `[${value.map(show).join()}]`;
  if (value instanceof Set || value instanceof Map) return `${value.constructor.name} ${show([...value])}`;
  const members = Object.entries(value).map(([key, member]) => `${key}:${show(member)}`);
  return `${value.constructor?.name} {${members.sort().join()}}`;
}

function declareProperty(type: Dto, key: string, emitted: unknown, constraints: PropertyDecorator[]) {
  if (emitted) Reflect.defineMetadata('design:type', emitted, type.prototype, key);
  // TypeScript applies decorators from the bottom up.
  for (const constraint of constraints.toReversed()) constraint(type.prototype, key);
}

/** The library's verdict on every value, under every rule and declared type, in each way. */
export function verdictsOf(library: Library): Verdicts {
  class Line {}
  class Person {}
  declareProperty(Line, 'qty', Number, [library.NotNull(), library.Min(1)]);
  declareProperty(Person, 'name', String, [library.NotBlank()]);
  const types = { String, Number, Boolean, BigInt, Date, Array, Set, Map, Line, erased: Object, none: undefined };
  const makers = Object.values(values);
  const shown = makers.map((make) => show(make(Line)));
  const rows: Record<string, string[]> = {};

  for (const [rule, constraintsOf] of Object.entries(rules)) {
    if (!hasExportsFor(constraintsOf, library)) continue;
    for (const [type, emitted] of Object.entries(types)) {
      class Owner {}
      declareProperty(Owner, 'field', emitted, [constraintsOf(library, { Line, Person })].flat());
      for (const [way, check] of Object.entries(waysOf(library, Owner))) {
        const verdictOn = (value: unknown, sent: string) => {
          try {
            const { issues = [], value: bound } = check(value);
            if (issues.length > 0)
              return `refused: ${issues.map(({ path, code }) => `${path.join('.')} ${code}`).join(', ')}`;
            return !bound || show(bound.field) === sent ? 'accepted' : `accepted as ${show(bound.field)}`;
          } catch (error) {
            return error instanceof library.ConstraintDeclarationError
              ? 'misdeclared'
              : `throws ${(error as Error).name}`;
          }
        };
        // A declaration error is slow to make, and does not depend on the value.
        const isMisdeclared = verdictOn(undefined, '') === 'misdeclared';
        rows[`${rule} | ${type} | ${way}`] = makers.map((make, index) =>
          isMisdeclared ? 'misdeclared' : verdictOn(make(Line), shown[index]),
        );
      }
    }
  }
  return { values: Object.keys(values), rows };
}

/** A release has no rows for a rule that came after it. */
function hasExportsFor(rule: Rule, library: Library): boolean {
  const needed: string[] = [];
  const recorder = new Proxy({} as Library, { get: (_, name: string) => (needed.push(name), () => []) });
  rule(recorder, { Line: Object, Person: Object });
  return needed.every((name) => name in library);
}

interface Outcome {
  readonly issues?: readonly { readonly path: readonly unknown[]; readonly code: string }[];
  readonly value?: { readonly field?: unknown };
}

function waysOf({ createValidator, toStandardSchema }: Library, Owner: Dto): Record<Way, (value: unknown) => Outcome> {
  const validator = createValidator();
  const binding = (text: boolean) => {
    const { validate } = toStandardSchema(Owner, { validator, text })['~standard'];
    return (field: unknown) => validate({ field }) as Outcome;
  };
  return {
    validate: (field) => ({
      issues: validator
        .validateSync(Object.assign(new Owner(), { field }))
        .map(({ segments, code }) => ({ path: segments, code })),
    }),
    json: binding(false),
    text: binding(true),
  };
}

/** The cells of `earlier` for which `later` has another verdict, or none. */
export function changesBetween(earlier: Verdicts, later: Verdicts): Change[] {
  const columns = earlier.values.map((value) => later.values.indexOf(value));
  return Object.entries(earlier.rows).flatMap(([row, verdicts]) => {
    const [rule, type, way] = row.split(' | ') as [string, string, Way];
    return verdicts.flatMap((before, index) => {
      const after = later.rows[row]?.[columns[index]] ?? 'missing';
      return after === before ? [] : { rule, type, way, value: earlier.values[index], before, after };
    });
  });
}
