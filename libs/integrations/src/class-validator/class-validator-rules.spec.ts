import 'reflect-metadata';
import { afterEach, describe, expect, it } from '@jest/globals';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { classValidatorRules, type ClassValidatorOptions } from 'nestjs-method-validation/class-validator';
import {
  createValidator,
  Each,
  Mixin,
  NotBlank,
  PartialOf,
  Sensitive,
  Size,
  toJsonSchema,
  toStandardSchema,
  Valid,
} from 'nestjs-method-validation/core';

const validatorWith = (options?: ClassValidatorOptions) =>
  createValidator({ ruleSources: [classValidatorRules(options)] });
const validator = validatorWith();
const check = (type: any, value: unknown, using = validator) =>
  using.validateSync(value, { type }).map(({ path, code, message }) => `${path} ${code}: ${message}`);
const bind = (type: any, value: unknown, text = false) =>
  toStandardSchema(type, { validator, text })['~standard'].validate(value) as any;

class Address {
  @cv.IsString() city: string;
}

describe('violations', () => {
  it("have class-validator's codes and messages, from the top down, and a path for each member", () => {
    class Post {
      @cv.IsString() @cv.MinLength(2, { context: { hint: 1 } }) title: string;
      @cv.IsInt({ each: true }) ranks: number[];
    }
    expect(check(Post, { title: 1, ranks: [1, 'x'] })).toEqual([
      'title isString: title must be a string',
      'title minLength: title must be longer than or equal to 2 characters',
      'ranks[1] isInt: each value in ranks must be an integer number',
    ]);
    expect(validator.validateSync({ title: '', ranks: [] }, { type: Post })[0].payload).toEqual({ hint: 1 });
  });

  it("leave the user's value as text", () => {
    class Named {
      @cv.IsInt({ message: '$value in $target.$property {validatedValue} $constraint1' }) a: unknown;
      @cv.IsInt({ each: true, message: ({ value }) => `${value} in $property` }) b: unknown;
    }
    const text = '$property $target $& {min}';
    expect(check(Named, { a: text, b: [1, text] })).toEqual([
      `a isInt: ${text} in Named.a {validatedValue} $constraint1`,
      `b[1] isInt: 1,${text} in b`,
    ]);
  });

  it('hide a @Sensitive value', () => {
    class Login {
      @Sensitive() @cv.MinLength(9, { message: '$value is short' }) password: string;
    }
    expect(check(Login, { password: 'hunter2' })).toEqual(['password minLength: is invalid']);
  });

  it("stand for input on which class-validator's own code throws", () => {
    class Odd {
      @cv.IsEmail() email: string;
      @cv.IsNumber({ maxDecimalPlaces: 2 }) price: number;
    }
    expect(check(Odd, { email: '\ud800@b.co', price: 1e-7 })).toEqual([
      'email isEmail: email must be an email',
      'price isNumber: price must be a number conforming to the specified constraints',
    ]);
  });
});

describe('custom validators', () => {
  @cv.ValidatorConstraint({ name: 'sameAs' })
  class SameAs {
    constructor(private readonly verb = 'match') {}
    validate(value: unknown, { object, constraints }: cv.ValidationArguments) {
      if (value === 'down') throw new Error('database is down');
      return value === object[constraints[0]];
    }
    defaultMessage() {
      return `$property must ${this.verb} $constraint1`;
    }
  }
  class Pair {
    @cv.Validate(SameAs, ['a']) b: string;
  }
  afterEach(() => cv.useContainer(undefined as never));

  it("come from class-validator's container", () => {
    expect(check(Pair, { a: '1', b: '2' })).toEqual(['b sameAs: b must match a']);
    cv.useContainer({ get: () => new SameAs('equal') });
    expect(check(Pair, { a: '1', b: '2' })).toEqual(['b sameAs: b must equal a']);
  });

  it('pass on what they throw', () => {
    expect(() => check(Pair, { b: 'down' })).toThrow('database is down');
  });

  it('are never skipped for being async', async () => {
    class Late {
      @cv.ValidateBy({ name: 'late', validator: { validate: () => Promise.resolve(false) } }) a: string;
    }
    expect(() => check(Late, {})).toThrow('@late is async, but this call cannot wait');
    expect(await validator.validate({}, { type: Late })).toMatchObject([{ path: 'a', message: 'a is invalid' }]);
  });
});

describe('a nested list whose type is erased', () => {
  class Trip {
    @cv.IsOptional() @cv.ValidateNested({ each: true }) @Type(() => Address) stops: Address[] | null;
  }

  it.each([{}, { city: 'Bern' }, { first: { city: 'Bern' } }, 'Bern'])('refuses %j', (stops) => {
    expect(check(Trip, { stops })).toEqual(['stops Type: must be an array']);
  });

  it.each([[[{}]], [new Set([{}])]])('checks the members of %p', (stops) => {
    expect(check(Trip, { stops })).toEqual(['stops[0].city isString: city must be a string']);
  });

  it('is an array to binding and in a schema', () => {
    expect(bind(Trip, { stops: [{ city: 'Bern' }] }).value.stops[0]).toBeInstanceOf(Address);
    expect(toJsonSchema(Trip, { validator }).properties).toEqual({
      stops: { type: ['array', 'null'], items: { $ref: '#/$defs/Address' } },
    });
  });
});

describe('a class with both kinds of decorators', () => {
  class Mixed {
    @Size({ max: 2 }) @cv.IsNotEmpty() name: string;
    @Valid() @cv.ValidateNested() home: Address;
    @Each(Each(Valid(() => Address))) @cv.ValidateNested() grid: Address[][];
    @NotBlank() own: string;
  }

  it('runs both, and visits a nested object once', () => {
    expect(check(Mixed, { name: '', home: {}, grid: [[{}]] })).toEqual([
      'name isNotEmpty: name should not be empty',
      'home.city isString: city must be a string',
      'grid[0][0].city isString: city must be a string',
      'own NotBlank: must not be blank',
    ]);
  });

  it('keeps the type check that our decorators rely on', () => {
    expect(check(Mixed, { name: ['a'], own: 'x' })).toEqual(['name Type: must be a string']);
  });

  it('works under PartialOf', () => {
    expect(check(class extends PartialOf(Mixed) {}, { home: {} })).toEqual([
      'home.city isString: city must be a string',
    ]);
  });
});

describe('binding', () => {
  enum Level {
    Low,
    High,
  }
  class Query {
    @cv.IsOptional() @cv.IsInt() page = 1;
    @cv.IsOptional() @Type(() => Number) size: unknown;
    @cv.IsOptional() @cv.IsBoolean() @Type(() => Boolean) active: boolean;
    @cv.IsOptional() @cv.IsEnum(Level) level: Level | null;
    @cv.IsOptional() @cv.IsInt({ each: true }) ids: number[];
    @cv.IsOptional() @Type(() => Date) @cv.IsDate() from: Date;
    @cv.IsOptional() @cv.IsDateString() day: Date;
    @cv.IsOptional() @cv.IsNumberString() code: number;
  }

  it('converts text to what the decorators demand', () => {
    const input = {
      page: '2',
      size: '5',
      active: 'false',
      level: '1',
      ids: '7',
      from: '2026-01-02',
      day: '2026-01-02',
      code: '007',
    };
    expect(bind(Query, input, true).value).toEqual({
      page: 2,
      size: 5,
      active: false,
      level: 1,
      ids: [7],
      from: new Date('2026-01-02'),
      day: '2026-01-02',
      code: '007',
    });
  });

  it('refuses what does not convert, and text where JSON should have a number and no @Type converts it', () => {
    const codes = ({ issues }) => issues.map(({ path, code }) => `${path.join('.')} ${code}`);
    expect(codes(bind(Query, { page: 'x', size: 'x', ids: ['1', 'x'] }, true))).toEqual([
      'page isInt',
      'size Type',
      'ids.1 isInt',
    ]);
    expect(codes(bind(Query, { page: '2', size: '5' }))).toEqual(['page isInt']);
  });

  class Pet {
    @cv.IsString() name: string;
  }
  class Cat extends Pet {
    @cv.IsInt() lives: number;
  }
  class Money {
    amount: number;
  }
  class Owner {
    @cv.ValidateNested({ each: true })
    @Type(() => Pet, { discriminator: { property: 'kind', subTypes: [{ name: 'cat', value: Cat }] } })
    pets: Pet[];
    @cv.IsOptional() @Type(() => Money) savings: Money[];
  }

  it('makes instances of the classes in @Type, by discriminator too', () => {
    const { value } = bind(Owner, { pets: [{ kind: 'cat', name: 'Tom', lives: 9 }], savings: [{ amount: 1 }] });
    expect([value.pets[0].constructor, value.savings[0].constructor]).toEqual([Cat, Money]);
    expect(check(Owner, { pets: [{ kind: 'cat', name: 'Tom' }, { kind: 'dog' }] })).toEqual([
      'pets[0].lives isInt: lives must be an integer number',
      'pets[1].kind OneOf: must be one of cat',
    ]);
  });

  it('accepts an instance from which plainToInstance has taken the discriminator', () => {
    const owner = plainToInstance(Owner, { pets: [{ kind: 'cat', name: 'Tom' }] });
    expect(check(Owner, owner)).toEqual(['pets[0].lives isInt: lives must be an integer number']);
  });
});

describe('what cannot be honoured is a declaration error', () => {
  const declare = (emitted: unknown, ...decorators: PropertyDecorator[]) => {
    class Dto {
      @cv.Allow() known: string;
    }
    Reflect.defineMetadata('design:type', emitted, Dto.prototype, 'a');
    for (const decorator of decorators) decorator(Dto.prototype, 'a');
    return Dto;
  };
  const transforming: [string, PropertyDecorator][] = [
    ['@Transform on a', Transform(({ value }) => value)],
    ['@Exclude on a', Exclude()],
    ['@Expose({ name }) on a', Expose({ name: 'b' })],
    ['@Type alone on a', Type(() => Number)],
  ];

  it.each(transforming)("%s under transforms: 'refuse'", (text, decorator) => {
    const type = declare(String, decorator);
    expect(() => check(type, {}, validatorWith({ transforms: 'refuse' }))).toThrow(
      `binding does not run class-transformer's ${text}`,
    );
    expect(check(type, {}, validatorWith({ transforms: 'external' }))).toEqual([]);
  });

  it('but not decorators that only shape output', () => {
    const toPlainOnly = { toPlainOnly: true };
    expect(
      check(
        declare(
          String,
          Expose(),
          Exclude(toPlainOnly),
          Transform(() => 1, toPlainOnly),
        ),
        {},
        validatorWith({ transforms: 'refuse' }),
      ),
    ).toEqual([]);
  });

  it.each<[string, unknown, PropertyDecorator[]]>([
    ['Add @Type(() => Item)', Array, [cv.ValidateNested({ each: true })]],
    ['Add @ValidateNested()', Array, [cv.IsArray(), Type(() => Address)]],
    ['picks a class from the input', Object, [cv.ValidateNested(), Type((options) => options?.object.type)]],
    ['@ValidatePromise is not supported', Promise, [cv.ValidatePromise()]],
    ['Mark it @ValidatorConstraint()', String, [cv.Validate(class Unmarked {})]],
  ])('%s', (text, emitted, decorators) => {
    expect(() => check(declare(emitted, ...decorators), {})).toThrow(text);
  });
});

it("toJsonSchema describes class-validator's common decorators", () => {
  class User {
    @cv.Length(2, 9) @cv.Matches(/^a/) @cv.Matches('b', 'i') @cv.Matches(/a{/) name: string;
    @cv.IsOptional() @cv.IsInt() @cv.Min(0) @cv.Max(9) age: number;
    @cv.IsIn(['a', 'b']) role: string;
    @cv.IsNotEmpty() note: string;
    @cv.ArrayMaxSize(2) @cv.IsUUID('4', { each: true }) ids: string[];
    @cv.ValidateNested() home: Address;
    @cv.ValidateIf((user) => user.age) @cv.IsEmail() email: string;
    @cv.IsOptional({ groups: ['patch'] }) @cv.IsPositive({ always: true }) rank: number;
  }
  const { properties, required } = toJsonSchema(User, { validator });
  expect(properties).toEqual({
    name: { type: 'string', minLength: 2, maxLength: 9, pattern: '^a' },
    age: { type: ['integer', 'null'], minimum: 0, maximum: 9 },
    role: { type: 'string', enum: ['a', 'b'] },
    note: { type: 'string', minLength: 1 },
    ids: { type: 'array', maxItems: 2, items: { type: 'string', format: 'uuid' } },
    home: { $ref: '#/$defs/Address' },
    email: { type: ['string', 'null'] },
    rank: { type: ['number', 'null'], exclusiveMinimum: 0 },
  });
  expect(required).toEqual(['name', 'role', 'note', 'ids']);
});

describe('a Mixin', () => {
  it('runs the decorators of a shared ancestor once, and those that replace them too', () => {
    class Keyed {
      @cv.MinLength(2) key: string;
    }
    class Left extends Keyed {}
    class Right extends Keyed {}
    class Longer extends Keyed {
      @cv.MinLength(4) declare key: string;
    }
    const tooShort = (length: number) => `key minLength: key must be longer than or equal to ${length} characters`;
    expect(check(Mixin(Left, Right), { key: 'a' })).toEqual([tooShort(2)]);
    expect(check(Mixin(Left, Longer), { key: 'abc' })).toEqual([tooShort(4)]);
  });
});
