import { describe, expect, it } from '@jest/globals';
import {
  AnyOf,
  Assert,
  AtLeastOneOf,
  type Constraint,
  ConstraintDeclarationError,
  ConvertGroup,
  createValidator,
  Default,
  DefaultGroupSequence,
  defineConstraint,
  Each,
  Email,
  IsArray,
  IsInteger,
  IsString,
  type JsonSchema,
  Keys,
  mapConstraints,
  Max,
  Min,
  Not,
  NotBlank,
  NotNull,
  Null,
  OneOf,
  PartialOf,
  Past,
  Pattern,
  Rules,
  Sensitive,
  Size,
  toJsonSchema,
  Valid,
} from 'nestjs-method-validation/core';

/** The schema of one property with the given emitted type, and whether it is required. */
function property(emitted: unknown, ...constraints: Constraint[]) {
  class Holder {}
  Reflect.defineMetadata('design:type', emitted, Holder.prototype, 'value');
  for (const constraint of constraints.toReversed()) constraint(Holder.prototype, 'value');
  const { properties, required } = toJsonSchema(Holder) as any;
  return [properties.value, required ? 'required' : 'optional'];
}

const custom = (jsonSchema: JsonSchema, validatesNull = false) =>
  defineConstraint({ name: 'Custom', isValid: () => true, jsonSchema, validatesNull })();

class Address {
  @NotBlank() city: string;
  @NotNull({ groups: ['shipping'] }) zip: string;
}

describe('toJsonSchema', () => {
  it('describes a class, with definitions for the classes beneath it and # for itself', () => {
    class Person {
      @IsInteger() @Min(0) @Max(150) age: number;
      @Valid() home: Address;
      @NotNull() @Valid(() => Person) children: Person[];
    }
    expect(toJsonSchema(Person)).toEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: {
        age: { type: 'integer', minimum: 0, maximum: 150 },
        home: { anyOf: [{ $ref: '#/$defs/Address' }, { type: 'null' }] },
        children: { type: 'array', items: { $ref: '#' } },
      },
      required: ['age', 'children'],
      $defs: {
        Address: {
          type: 'object',
          properties: { city: { type: 'string', minLength: 1, pattern: '\\S' }, zip: { type: ['string', 'null'] } },
          required: ['city'],
        },
      },
    });
  });

  it.each<[string, unknown, Constraint[], JsonSchema, string]>([
    ['null beside a type', String, [Size({ max: 3 })], { type: ['string', 'null'], maxLength: 3 }, 'optional'],
    ['null in an enum', Object, [OneOf(['a'])], { enum: ['a', null] }, 'optional'],
    ['absent but never null', Number, [NotNull({ allowUndefined: true })], { type: 'number' }, 'optional'],
    ['any value but null', Object, [NotNull()], { not: { type: 'null' } }, 'required'],
    ['only null', Number, [Null(), Min(1)], { type: 'null' }, 'optional'],
    ['a Date', Date, [NotNull(), Past()], { type: 'string', format: 'date-time' }, 'required'],
    ['the tighter of two bounds', Number, [NotNull(), Min(1), Min(5)], { type: 'number', minimum: 5 }, 'required'],
    [
      'two patterns',
      String,
      [IsString(), Pattern(/a/), Pattern(/b/)],
      { type: 'string', pattern: 'a', allOf: [{ pattern: 'b' }] },
      'required',
    ],
    ['a type from the constraints', Object, [Min(1)], { type: ['number', 'null'], minimum: 1 }, 'optional'],
    [
      'a conditional rule as no rule',
      String,
      [NotNull({ when: () => true })],
      { type: ['string', 'null'] },
      'optional',
    ],
    ['a Set', Set, [NotNull(), Size({ min: 1 })], { type: 'array', minItems: 1 }, 'required'],
    [
      'a Map',
      Map,
      [NotNull(), Size({ max: 2 }), Keys(Size({ max: 3 })), Each(IsInteger())],
      { type: 'object', maxProperties: 2, propertyNames: { maxLength: 3 }, additionalProperties: { type: 'integer' } },
      'required',
    ],
    [
      'two Each as one',
      Object,
      [IsArray(), Each(IsInteger()), Each(Min(0))],
      { type: 'array', items: { type: 'integer', minimum: 0 } },
      'required',
    ],
    ['an object of any class', Object, [NotNull(), Valid(() => Object)], { type: 'object' }, 'required'],
    ['Not', String, [NotNull(), Not(OneOf(['root']))], { type: 'string', not: { enum: ['root'] } }, 'required'],
    ['no negation of a format', String, [NotNull(), Not(Email())], { type: 'string' }, 'required'],
    [
      'no negation of a custom rule',
      String,
      [NotNull(), Not(custom({ minLength: 1 }))],
      { type: 'string' },
      'required',
    ],
    [
      'AnyOf',
      Number,
      [NotNull(), AnyOf([Min(5), Max(1)])],
      { type: 'number', anyOf: [{ minimum: 5 }, { maximum: 1 }] },
      'required',
    ],
    [
      'no AnyOf with an unknown alternative',
      Number,
      [NotNull(), AnyOf([Min(5), Assert(() => true)])],
      { type: 'number' },
      'required',
    ],
    ['custom keywords', Number, [custom({ multipleOf: 2 })], { type: ['number', 'null'], multipleOf: 2 }, 'optional'],
    ['a custom rule that requires', Object, [custom({ type: 'string' }, true)], { type: 'string' }, 'required'],
    [
      'keywords that belong together',
      Object,
      [
        custom({ if: { minimum: 1 }, then: { maximum: 2 } }),
        custom({ if: { minimum: 5 }, else: { maximum: 0 } }),
        IsInteger(),
      ],
      {
        type: 'integer',
        if: { minimum: 1 },
        then: { maximum: 2 },
        allOf: [{ if: { minimum: 5 }, else: { maximum: 0 } }],
      },
      'required',
    ],
  ])('writes %s', (_, emitted, constraints, schema, presence) => {
    expect(property(emitted, ...constraints)).toEqual([schema, presence]);
  });

  it("joins a composition's own keywords with those of its parts", () => {
    const Id = defineConstraint({ name: 'Id', composedOf: [IsInteger(), Min(1)], jsonSchema: { format: 'int32' } });
    expect(property(Number, Id())).toEqual([{ type: 'integer', minimum: 1, format: 'int32' }, 'required']);
  });

  it('publishes fixed defaults, requires no property that has one, and leaves getters out', () => {
    let next = 0;
    class Page {
      @IsInteger() size: number = 20;
      @IsInteger() serial: number = next++;
      @Sensitive() @IsString() token: string = 'secret';
      @Min(1) get last(): number {
        return this.size;
      }
    }
    class Patch extends PartialOf(Page) {}
    const plain = { size: { type: 'integer' }, serial: { type: 'integer' }, token: { type: 'string' } };
    expect(toJsonSchema(Page).properties).toEqual({ ...plain, size: { type: 'integer', default: 20 } });
    expect(toJsonSchema(Page).required).toBeUndefined();
    expect(toJsonSchema(Patch).properties).toEqual(plain);
    expect(toJsonSchema(Page, { partial: true }).properties).toEqual(plain);
  });

  it('names a definition after the groups and options that change it', () => {
    @DefaultGroupSequence([Default, 'late'])
    @AtLeastOneOf(['billing', 'shipping'])
    class Order {
      @Valid() billing: Address;
      @Valid() @ConvertGroup(Default, 'shipping') shipping: Address;
      @Valid({ partial: true }) draft: Address;
      @Rules<Address>({ zip: Size({ max: 5 }) }) pickup: Address;
      @Valid({ groups: ['never'] }) ignored: Address;
      @NotNull({ groups: ['late'] }) note: string;
    }
    const { $defs, required, anyOf } = toJsonSchema(Order, { groups: [Default, 'unrelated'] }) as any;
    expect(Object.keys($defs)).toEqual(['Address', 'Address_shipping', 'Address_Partial', 'Address_Rules']);
    expect($defs.Address_shipping.required).toEqual(['zip']);
    expect(required).toEqual(['note']);
    expect(anyOf).toHaveLength(2);
  });

  it('keeps two classes of one name apart', () => {
    const [First, Second] = [1, 2].map((min) => {
      class Item {
        @Min(min) n: number;
      }
      return Item;
    });
    class Pair {
      @Valid(() => First) a: object;
      @Valid(() => Second) b: object;
    }
    const { $defs } = toJsonSchema(Pair) as any;
    expect([$defs.Item.properties.n.minimum, $defs.Item_Pair_b.properties.n.minimum]).toEqual([1, 2]);
  });

  it("follows a validator's mappings and its unknownProperties", () => {
    class Foreign {
      constructor(options: { id: number }) {
        this.id = options.id;
      }
      id: number;
    }
    const mappings = [mapConstraints(Foreign, { properties: { id: IsInteger() } })];
    const validator = createValidator({ mappings, unknownProperties: 'reject' });
    expect(toJsonSchema(Foreign, { validator })).toMatchObject({ required: ['id'], additionalProperties: false });
  });

  it('refuses a faulty declaration or group', () => {
    class Faulty {
      @Size({ min: 2, max: 1 }) name: string;
    }
    expect(() => toJsonSchema(Faulty)).toThrow(ConstraintDeclarationError);
    expect(() => toJsonSchema(Address, { groups: [undefined as never] })).toThrow('a group is undefined');
  });
});
