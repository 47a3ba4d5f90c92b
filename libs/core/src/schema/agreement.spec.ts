import { describe, expect, it } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import * as v from 'nestjs-method-validation/core';

const { AnyOf, Each, Not, NotNull, Valid } = v;
type Options = Pick<v.ValidateOptions, 'groups' | 'partial'> & { unknownProperties?: v.UnknownProperties };

const ajv = new Ajv2020({ strictTypes: false, validateFormats: false, code: { optimize: false } });

function judges(type: any, { unknownProperties, ...options }: Options) {
  const validator = v.createValidator({ unknownProperties, compile: false });
  const { validate } = v.toStandardSchema(type, { validator, ...options })['~standard'];
  const schema = v.toJsonSchema(type, { validator, ...options });
  const bySchema = ajv.compile(schema);
  ajv.removeSchema(schema);
  return { bySchema, byValidator: (input: unknown) => !(validate(input) as any).issues };
}

const scalars = [null, '', ' ', 'a', 'ab', 'abcd', 'B1', '2', -1, 0, 1, 1.5, 2, 3, 10, true, false];
const values = [...scalars, [], [1], [1, 1], [null], ['a', 'abcd'], [[1]], {}, { a: 1 }, { abcd: 'a' }];

const expressible: ((options: object) => v.Constraint)[] = [
  ...[v.NotNull, v.Null, v.NotBlank, v.NotEmpty, v.Positive, v.NegativeOrZero, v.AssertTrue, v.UniqueElements],
  ...[v.IsString, v.IsInteger, v.IsNumber, v.IsBoolean, v.IsArray],
  (options) => NotNull({ ...options, allowUndefined: true }),
  (options) => v.IsInteger({ ...options, optional: true }),
  (options) => v.Min(1, options),
  (options) => v.Range({ ...options, min: 0, max: 2 }),
  (options) => v.Size({ ...options, min: 1, max: 2 }),
  (options) => v.CodePointLength({ ...options, min: 2 }),
  (options) => v.Pattern(/^a/, options),
  (options) => v.OneOf(['a', 2, true], options),
];
const inexpressible: typeof expressible = [
  v.Email,
  (options) => v.Assert((value) => value !== 2, options),
  (options) => v.Pattern(/b/i, options),
  (options) => v.Digits({ ...options, integer: 1, fraction: 0 }),
  (options) => v.DecimalMin('1.5', options),
  (options) => v.Min(2, { ...options, when: (owner) => owner.other === true }),
  (options) => NotNull({ ...options, when: (owner) => owner.other === true }),
  (options) => v.Keys(v.Length({ max: 2 }), options),
];

function constraints(factories: typeof expressible) {
  const leaf = fc.constantFrom(...factories).map((make) => make({}));
  const inner = fc.oneof(
    leaf,
    leaf,
    leaf.map((part) => Not(part)),
    leaf.map((part) => Each(part)),
  );
  const options = fc.constantFrom({}, {}, {}, { groups: ['a'] });
  const single = (composedOf: v.Constraint[]) =>
    v.defineConstraint({ name: 'All', composedOf, reportAsSingleViolation: true });
  const shapes = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...factories) },
    inner.map((part) => (given) => Not(part, given)),
    inner.map((part) => (given) => Each(part, given)),
    fc.tuple(inner, inner).map((parts) => (given) => AnyOf(parts, given)),
    fc.tuple(inner, inner).map((parts) => single(parts)),
  );
  return fc.array(
    fc.tuple(shapes, options).map(([make, given]) => make(given)),
    { minLength: 1, maxLength: 3 },
  );
}

const spell = ({ code, params, groups }: v.Constraint) => ({
  [code]: (params.constraints as v.Constraint[] | undefined)?.map(spell) ?? params,
  groups,
});

/** Calls `check` with both verdicts on each value, for random declarations of one property. */
function forRandomProperties(
  factories: typeof expressible,
  check: (bySchema: boolean, byValidator: boolean) => boolean,
) {
  const emitted = fc.constantFrom<unknown>(Object, Object, String, Number, Array);
  const groups = fc.constantFrom<Options['groups']>(undefined, ['a'], [v.groupSequence('a', v.Default)]);
  const inputs = [{}, ...values.flatMap((value) => [{ value }, { value, other: true }])];
  const property = fc.property(emitted, constraints(factories), groups, (type, list, asked) => {
    class Holder {}
    Reflect.defineMetadata('design:type', type, Holder.prototype, 'value');
    for (const constraint of list) constraint(Holder.prototype, 'value');
    const { bySchema, byValidator } = judges(Holder, { groups: asked });
    const disputed = inputs.find((input) => !check(bySchema(input), byValidator(input)));
    expect(disputed && JSON.stringify({ disputed, list: list.map(spell), schema: bySchema.schema })).toBeUndefined();
  });
  fc.assert(property, { seed: 6, numRuns: 400 });
}

class Card {
  @v.Pattern(/^a/) @NotNull() number: string;
}
class Cash {
  @v.Min(1) amount: number;
}
@v.DefaultGroupSequence([v.Default, 'late'])
class Line {
  @v.IsInteger() @v.Positive() qty: number = 1;
  @NotNull({ groups: ['late'] }) sku: string;
  @v.Null({ groups: ['create'] }) id: number;
}
class LinePatch extends v.PartialOf(Line) {}
class Order {
  @v.NotBlank() @v.Size({ max: 2, groups: ['create'] }) name: string;
  @Valid(() => Line) lines: Line[];
  @Valid() @v.ConvertGroup(v.Default, v.groupSequence('create', v.Default)) gift: Line;
  @Valid({ unknownProperties: 'reject' }) patch: LinePatch;
  @v.Rules<Line>({ id: NotNull() }) @Valid({ groups: ['create'] }) origin: Line;
  @Valid({ discriminator: { property: 'kind', types: { card: Card, visa: Card, 2: Cash } } }) payment: object;
  @Valid(() => Order) parent: Order;
}

/** Mostly one of `usual`, so that whole orders are valid often enough. */
const mostly = (usual: fc.Arbitrary<unknown>) => fc.oneof({ weight: 12, arbitrary: usual }, fc.constantFrom(...values));
const record = (fields: Record<string, fc.Arbitrary<unknown>>, requiredKeys: string[] = []) =>
  fc.oneof(
    { weight: 4, arbitrary: fc.record(fields, { requiredKeys }) },
    fc.record({ ...fields, extra: fc.constant(1) }, { requiredKeys: [] }),
  );
const one = (...choices: unknown[]) => mostly(fc.constantFrom(...choices));
const line = record({ qty: one(1), sku: one('a'), id: one(null, 1) }, ['sku']);
const payment = record({ kind: one('card', 'visa', '2', 2), number: one('a'), amount: one(1) }, ['kind']);
const orders = fc.oneof(
  ...Object.entries({
    lines: fc.array(mostly(line), { maxLength: 2 }),
    gift: line,
    patch: line,
    origin: line,
    payment,
    parent: record({ name: one('a'), gift: line }),
  }).map(([key, part]) => record({ name: one('a', 'abcd'), [key]: mostly(part) }, ['name', key])),
);

describe('ajv with our schema', () => {
  it('agrees with the validator on rules that JSON Schema can express', () => {
    forRandomProperties(expressible, (bySchema, byValidator) => bySchema === byValidator);
  });

  it('refuses nothing valid where some rules have no schema', () => {
    forRandomProperties(
      [...expressible, ...inexpressible, ...inexpressible],
      (bySchema, byValidator) => bySchema || !byValidator,
    );
  });

  it.each<Options>([
    {},
    { groups: ['create'] },
    { groups: [v.groupSequence(v.Default, 'create')] },
    { partial: true },
    { partial: 'deep' },
    { unknownProperties: 'reject' },
  ])('agrees on nested, recursive and discriminated objects with %j', (options) => {
    const { bySchema, byValidator } = judges(Order, options);
    const inputs = fc.sample(orders, { seed: 6, numRuns: 1500 }).map((order) => JSON.parse(JSON.stringify(order)));
    expect(inputs.filter((input) => bySchema(input) !== byValidator(input)).slice(0, 3)).toEqual([]);
    expect(
      Math.min(inputs.filter(byValidator).length, inputs.filter((input) => !byValidator(input)).length),
    ).toBeGreaterThan(150);
  });

  it('counts code points where Size counts UTF-16 units', () => {
    class Text {
      @v.Size({ min: 2 }) atLeast: string;
      @v.Size({ max: 1 }) atMost: string;
      @v.CodePointLength({ min: 1, max: 1 }) exact: string;
    }
    const { bySchema, byValidator } = judges(Text, {});
    const verdicts = ['atLeast', 'atMost', 'exact'].map((key) => [
      bySchema({ [key]: '😀' }),
      byValidator({ [key]: '😀' }),
    ]);
    expect(verdicts).toEqual([
      [false, true],
      [true, false],
      [true, true],
    ]);
  });
});
