import * as v from 'nestjs-method-validation/core';
import { describe, expect, it } from '@jest/globals';
import {
  Allow,
  createValidator,
  DecimalMin,
  Each,
  IsArray,
  IsBoolean,
  IsDate,
  IsInteger,
  IsNumber,
  IsString,
  Min,
  NotNull,
  Null,
  Size,
} from 'nestjs-method-validation/core';
import { checkSync, summary } from '../../../../test/support/violations.js';

describe('emitted types', () => {
  class Profile {
    @Size({ max: 5 }) name: string;
    @Min(0) age: number;
    @Null() flag: boolean;
    @Min(0) big: bigint;
    @Null() born: Date;
    @Size({ max: 1 }) tags: string[];
  }

  it.each([
    ['name', ['a'], 'must be a string'],
    ['age', '5', 'must be a number'],
    ['age', NaN, 'must be a number'],
    ['age', Infinity, 'must be a number'],
    ['flag', 'true', 'must be true or false'],
    ['big', 1, /^must be a/],
    ['born', new Date(NaN), /date/],
    ['born', Object.create(Date.prototype), /date/],
    ['tags', 'ab', /array/],
  ])('give one Type violation for a wrong %s', (key, value, message) => {
    const violations = createValidator().validateSync({ [key]: value }, { type: Profile });
    expect(summary(violations)).toEqual([`${key}: Type`]);
    expect(violations[0].message).toMatch(message);
  });

  it('let null and undefined pass', () => {
    expect(checkSync({ name: null }, { type: Profile })).toEqual([]);
  });

  it('are waived by Allow', () => {
    class Row {
      @Allow() @DecimalMin('1') price: number;
    }
    expect(checkSync({ price: '1.50' }, { type: Row })).toEqual([]);
    expect(checkSync({ price: '0.50' }, { type: Row })).toEqual(['price: DecimalMin']);
  });

  it('are checked in a group that leaves the type constraint out', () => {
    class Named {
      @IsString({ groups: ['create'] }) @Size({ max: 5 }) name: string;
    }
    expect(checkSync({ name: ['a'] }, { type: Named })).toEqual(['name: Type']);
    expect(checkSync({}, { type: Named })).toEqual([]);
  });

  it('are arrays for rest parameters', async () => {
    class Tags {
      add(@Min(1) id: number, @Size({ max: 2 }) @Each(Size({ min: 2 })) ...tags: string[]) {
        return [id, tags];
      }
    }
    const violations = await createValidator().validateParameters(new Tags(), 'add', [1, 'ab', 'c', 'de']);
    expect(summary(violations)).toEqual(['tags: Size', 'tags[1]: Size']);
  });
});

describe('type constraints', () => {
  class All {
    @IsString() a: unknown;
    @IsNumber() b: unknown;
    @IsInteger() c: number;
    @IsBoolean() d: unknown;
    @IsDate() e: unknown;
    @IsArray() f: unknown;
  }
  const each = (code) => [...'abcdef'].map((key) => `${key}: ${code}`);

  it('accept their type', () => {
    expect(checkSync({ a: '', b: 0.5, c: 1, d: false, e: new Date(), f: [] }, { type: All })).toEqual([]);
  });

  it('refuse another', () => {
    expect(checkSync({ a: 1, b: '1', c: 0.5, d: 0, e: '2020-01-01', f: {} }, { type: All })).toEqual(each('Type'));
  });

  it('require a value', () => {
    expect(checkSync({ a: null }, { type: All })).toEqual(each('NotNull'));
  });

  it('report a missing value once, and not at all when optional', () => {
    class Form {
      @IsString() @NotNull({ message: 'say it' }) a: string;
      @IsNumber() @IsInteger() b: number;
      @IsString() @NotNull({ allowUndefined: true }) c: string;
      @IsString({ optional: true }) d?: string;
    }
    const violations = createValidator().validateSync({ c: null }, { type: Form });
    expect(summary(violations)).toEqual(['a: NotNull', 'b: NotNull', 'c: NotNull']);
    expect(violations[0].message).toBe('say it');
  });

  it('override the emitted type, and come first wherever they stand', () => {
    class Row {
      @Size({ min: 3 }) @IsString() id: number;
    }
    expect(checkSync({ id: 'abc' }, { type: Row })).toEqual([]);
    expect(checkSync({ id: 1 }, { type: Row })).toEqual(['id: Type']);
  });
});

describe('IsObject', () => {
  class Size {
    @v.Min(1) width: number;
  }
  class Settings {
    @v.IsObject() @v.Each(v.IsInteger()) counts: Record<string, number>;
    @v.IsObject({ optional: true }) @v.Valid() size?: Size;
  }
  const outcome = (input) => {
    const { value, issues } = v.toStandardSchema(Settings, { text: true })['~standard'].validate(input) as any;
    return issues?.map(({ path, message }) => `${path.join('.')}: ${message}`) ?? value;
  };

  it('requires an object', () => {
    expect(outcome({})).toEqual(['counts: must not be null']);
    for (const counts of [[1], 'a', 1, new Date(), new Set()]) {
      expect(outcome({ counts })).toEqual(['counts: must be an object']);
    }
  });

  it('leaves the binding of members and classes as it is', () => {
    const { counts, size } = outcome({ counts: { a: '1' }, size: { width: '2' } });
    expect([counts, size instanceof Size, size.width]).toEqual([{ a: 1 }, true, 2]);
  });

  it('is an object in JSON Schema', () =>
    expect((v.toJsonSchema(Settings) as any).properties.counts).toEqual({
      type: 'object',
      additionalProperties: { type: 'integer' },
    }));
});
