import * as v from 'nestjs-method-validation';
import { builtInNames, sampleUses } from './sample-uses.js';

/** The heap that each case must fit, its input included. */
export const memoryCapMb = 256;

/** Builds its input, at `scale` times the full size, and returns the call to be measured. */
type LimitCase = (scale: number) => () => Promise<Outcome>;

export interface Outcome {
  readonly codes: string[];
  readonly count: number;
  readonly truncated: boolean;
  /** The size of the fault as JSON. */
  readonly faultBytes: number;
  /** How often the async validator was asked. */
  readonly queries?: number;
}

/** Calls a `@Validated` method, so that the exception and the fault are part of the work. */
function callWith(
  value: unknown,
  constraints: readonly v.Constraint[],
  options: v.ValidatorOptions = {},
): () => Promise<Outcome> {
  class Service {
    async take(input: unknown): Promise<unknown> {
      return input;
    }
  }
  for (const constraint of constraints) constraint(Service.prototype, 'take', 0);
  v.Validated()(Service);
  const service = v.attachValidator(new Service(), v.createValidator(options));
  return async () => {
    try {
      await service.take(value);
      return { codes: [], count: 0, truncated: false, faultBytes: 0 };
    } catch (error) {
      if (!(error instanceof v.ConstraintViolationException)) throw error;
      const { violations, truncated } = error;
      const codes = [...new Set(violations.map(({ code }) => code))];
      return { codes, count: violations.length, truncated, faultBytes: JSON.stringify(error.getResponse()).length };
    }
  };
}

let queries = 0;
const Known = v.defineConstraint({
  name: 'Known',
  isValid(id: number) {
    queries++;
    return new Promise((answer) => setImmediate(answer, id > 0));
  },
});

/** Makes `count` calls at once, and counts what their validators were asked. */
function callsWithQueries(count: number, value: unknown, constraints: readonly v.Constraint[]): () => Promise<Outcome> {
  const call = callWith(value, constraints, { limits: { timeoutMs: Infinity } });
  return async () => {
    queries = 0;
    const [outcome] = await Promise.all(list(count, call));
    return { ...(outcome as Outcome), queries };
  };
}

class Product {
  @Known() id!: number;
}

class Bundle {
  @v.Each(v.Valid(() => Product)) parts!: Product[];
}

class Offer {
  @v.Each(v.Valid(() => Bundle)) parts!: Bundle[];
}

class StockLookup {
  async areValid(skus: readonly string[]): Promise<boolean[]> {
    queries++;
    return skus.map((sku) => !sku.endsWith('0'));
  }
}
const InStock = v.defineConstraint({ name: 'InStock', validatedBy: StockLookup });

class OrderRow {
  @v.Trim() @v.NotBlank() @InStock() sku!: string;
  @v.IsInteger() @v.Min(1) quantity!: number;
  @v.Email() email!: string;
}

class Id {}

/** Each property is converted from text in another way. */
class TextRow {
  @v.IsInteger() count!: number;
  @v.IsNumber() ratio!: number;
  @Reflect.metadata('design:type', Id) @v.NotNull() id!: Id;
  @v.IsArray() @v.Each(v.IsString()) tags!: string[];
}

class Link {
  @v.Valid(() => Link) next?: Link;
}

class Entity {
  @v.Min(1) id!: number;
  @v.Each(v.Valid(() => Entity)) related!: Entity[];
}

const list = <T>(length: number, make: (index: number) => T): T[] =>
  Array.from({ length: Math.round(length) }, (_, index) => make(index));
const nested = (levels: number): object => list(levels, () => 0).reduce<object>((next) => ({ next }), {});

/** Attributes that make a built-in work harder than its sample use would. */
const demandingUses = (): v.Constraint[] => [
  ...[v.Size, v.Length].map((make) => make({ max: 5 })),
  v.CodePointLength({ min: 6_000_000, max: 7_000_000 }),
  v.Pattern(/^[a-z]+$/),
  v.DecimalMin('1'),
  v.DecimalMax('1'),
  v.Digits({ integer: 5, fraction: 2 }),
  v.MultipleOf(0.07),
  v.OneOf(['a'], { message: '{validatedValue}' }),
];

/** Every built-in that can judge a string. */
function stringConstraints(): v.Constraint[] {
  const demanding = demandingUses();
  const others = builtInNames(v).filter((name) => !demanding.some(({ code }) => code === name));
  const samples = others.flatMap((name) => sampleUses(Reflect.get(v, name)).slice(0, 1));
  // The cross-field constraints belong on a class.
  return [...samples.filter(({ params }) => !('fields' in params)), ...demanding];
}

/** Texts that each get far into some parser: a start, a part to repeat, and an end. */
const hostileTexts = [
  ['', 'a', ''],
  ['', '1', ''],
  ['0.', '0', '1'],
  ['1e', '9', ''],
  ['', ' ', ''],
  ['', 'a.', '@b.co'],
  ['a@', 'a-', '.'],
  ['http://a.co/', '%41', '%'],
  ['http://', 'a:', '@'],
  ['a://[v', '1', '.a]'],
  ['a://[v1.', 'a', ']'],
  ['', '1:', ''],
  ['2020-01-01T00:00:00.', '1', 'Z'],
  ['"', '\\"', '"'],
  ['a', '\u0301\u0316', ''],
] as const;

export const limitCases: Record<string, LimitCase> = {
  '100,000 levels of nesting': (scale) => callWith(nested(100_000 * scale), [v.Valid(() => Link)]),

  '100,000 levels, maxDepth lifted': (scale) =>
    callWith(nested(100_000 * scale), [v.Valid(() => Link)], { limits: { maxDepth: Infinity } }),

  '1,000,000 invalid elements': (scale) =>
    callWith(
      list(1_000_000 * scale, () => 0),
      [v.Each(v.Min(1))],
    ),

  '1,000,000 unknown keys'(scale) {
    const keys = Object.fromEntries(list(1_000_000 * scale, (index) => [`key${index}`, 1]));
    return callWith(keys, [v.Valid(() => Link, { unknownProperties: 'reject' })]);
  },

  '15 strings of 10 MB, constraints and conversions'(scale) {
    const texts = hostileTexts.map(
      ([start, part, end]) => start + part.repeat((10_000_000 * scale) / part.length) + end,
    );
    const call = callWith(texts, [v.Each(...stringConstraints())]);
    const rows = texts.map((text) => ({ count: text, ratio: text, id: text, tags: { [text]: 'a' } }));
    const validator = v.createValidator({ valueTypes: [{ type: Id, parse: () => new Id() }] });
    return async () => {
      await validator.validateEach(rows, { type: TextRow, text: true });
      return call();
    };
  },

  'a key of 10 MB': (scale) =>
    callWith({ ['k'.repeat(10_000_000 * scale)]: 0 }, [v.Each(v.Min(1)), v.Keys(v.Size({ max: 5 }))]),

  '1e999999999 as a decimal': (scale) =>
    callWith(`1e${Math.floor(999_999_999 * scale)}`, [
      v.DecimalMin('1'),
      v.DecimalMax('1e9'),
      v.Digits({ integer: 9, fraction: 2 }),
      v.MultipleOf(0.07),
    ]),

  '200 entities that all refer to each other'(scale) {
    // The input is the references, which grow with the square of the count.
    const entities = list(200 * Math.sqrt(scale), (id): Entity => ({ id, related: [] }));
    for (const entity of entities) entity.related = [...entities];
    return callWith(entities[1], [v.Valid(() => Entity)]);
  },

  '20 calls at once, 45,000 async checks each': (scale) =>
    callsWithQueries(
      20,
      list(45_000 * scale, (id) => id),
      [v.Each(Known())],
    ),

  '1,000,000 async checks behind a failed Size': (scale) =>
    callsWithQueries(
      1,
      list(1_000_000 * scale, (id) => id),
      [v.Each(Known()), v.Size({ max: 100 })],
    ),

  '300 shared objects, 1,000,000 paths to an async check'(scale) {
    const width = 100 * Math.cbrt(scale);
    const above = (parts: object[]): object[] => list(width, () => ({ parts: [...parts] }));
    const offers = above(above(list(width, (id) => ({ id }))));
    return callsWithQueries(1, offers, [v.Each(v.Valid(() => Offer))]);
  },

  'validateEach on 100,000 rows of text, a tenth of them bad'(scale) {
    const rows = list(100_000 * scale, (id) => ({ sku: ` sku-${id}`, quantity: '2', email: `${id}@example.com` }));
    const validator = v.createValidator({ limits: { timeoutMs: Infinity } });
    return async () => {
      queries = 0;
      const results = await validator.validateEach(rows, { type: OrderRow, text: true });
      const violations = results.flatMap((result) => result.violations);
      const codes = [...new Set(violations.map(({ code }) => code))];
      const truncated = results.some((result) => result.violations.truncated);
      return { codes, count: violations.length, truncated, faultBytes: 0, queries };
    };
  },

  'UniqueElements on 100,000 objects'(scale) {
    const objects = list(100_000 * scale, (id) => ({ id, tags: ['a', id] }));
    return callWith([...objects, { tags: ['a', 0], id: 0 }], [v.UniqueElements()]);
  },
};
