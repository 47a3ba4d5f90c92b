import 'reflect-metadata';
import { describe, expect, it } from '@jest/globals';
import { Exclude, Expose, plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import * as v from 'nestjs-method-validation/core';

const marked = (mark: string) => Transform(({ value }) => value + mark);

describe.each([true, false])("class-transformer's decorators while binding (compile: %s)", (compile) => {
  function bind(type: any, input: unknown, options: v.StandardSchemaOptions = {}): any {
    const schema = v.toStandardSchema(type, { ruleSources: [classValidatorRules()], compile, ...options });
    const { value, issues } = schema['~standard'].validate(input) as any;
    return issues?.map(({ path, code }) => `${path.join('.')} ${code}`) ?? value;
  }
  const strip = { unknownProperties: 'strip' } as const;

  class Line {
    @marked('!') @cv.IsString() sku: string;
  }

  it('give what plainToInstance gives, and leave the input alone', () => {
    class Base {
      @marked('1') @cv.IsString() name: string;
    }
    class Order extends Base {
      @marked('2') @marked('3') declare name: string;
      @Expose({ name: 'page_size' }) @Type(() => Number) @cv.IsInt() pageSize: number;
      @Expose() @Transform(({ obj, key }) => `${key} of ${obj.name}`) @cv.IsString() title: string;
      @Exclude() role: string;
      @Type(() => Date) at: Date;
      @Type(() => Line) unchecked: Line;
      @Type(() => Number) @Transform(({ value }) => `${typeof value}`) @cv.IsString() kind: string;
      @Type(() => Line) @cv.ValidateNested() lines: Line[];
      @Type(() => Line) @Transform(({ value }) => [value]) @cv.ValidateNested() wrapped: Line[];
      @Transform(() => 'out', { toPlainOnly: true }) @cv.IsString() note: string;
    }
    const line = { sku: 'a' };
    const input = {
      name: 'n',
      page_size: '5',
      role: 'admin',
      at: 0,
      unchecked: line,
      kind: '1',
      lines: [line],
      wrapped: line,
      note: '',
    };
    const before = JSON.stringify(input);
    const order = bind(Order, input);
    expect(order).toEqual(plainToInstance(Order, input));
    expect(order).toMatchObject({ name: 'n123', lines: [{ sku: 'a!' }], wrapped: [{ sku: 'a!' }] });
    expect(JSON.stringify(input)).toBe(before);
  });

  it('run before stripping, also of the instances that a transform makes', () => {
    class Order {
      @Transform(({ value }) => plainToInstance(Line, JSON.parse(value))) @cv.ValidateNested() line: Line;
    }
    expect(JSON.stringify(bind(Order, { line: '{"sku":"a","admin":true}', x: 1 }, strip))).toBe(
      '{"line":{"sku":"a!"}}',
    );
  });

  it('run on a class with only our constraints, before its cleaning', () => {
    class Search {
      @marked(' ') @v.Trim() @v.Size({ max: 1 }) q: string;
      @v.From('nick_name') @marked('!') @v.NotNull() nick: string;
      @Type(() => Number) @v.Each(v.Min(1)) ids: number[];
      @Type(() => Boolean) @v.NotNull() on: boolean;
    }
    const input = { q: 'a', nick_name: 'n', ids: ['1'], on: 'false' };
    expect(bind(Search, input, strip)).toEqual({ q: 'a', nick: 'n!', ids: [1], on: false });
    expect(bind(Search, { ...input, ids: ['0x10'] })).toEqual(['ids.0 Min']);
  });

  it('run once under PartialOf, and where the parts of a Mixin share an ancestor', () => {
    class Named extends Line {
      @Expose({ name: 'n' }) @cv.IsInt() count: number;
    }
    class First extends Named {}
    class Second extends Named {}
    for (const type of [v.PartialOf(First), v.Mixin(First, Second)]) {
      expect({ ...bind(type, { sku: 'a', n: 1 }) }).toEqual({ sku: 'a!', count: 1 });
    }
  });

  it('turn a throw into a violation', () => {
    class Login {
      @Transform(({ value }) => value.trim()) @cv.IsOptional() @cv.IsEmail() email: string;
    }
    expect(bind(Login, { email: 5 })).toEqual(['email Type']);
    expect(bind(Login, {})).toBeInstanceOf(Login);
  });

  it("do not run under transforms: 'external', or on what is only validated", () => {
    const ruleSources = [classValidatorRules({ transforms: 'external' })];
    expect(bind(Line, { sku: 'a' }, { ruleSources }).sku).toBe('a');
    const validator = v.createValidator({ ruleSources: [classValidatorRules()] });
    expect(validator.validateSync({ sku: 1 }, { type: Line })).toMatchObject([{ code: 'isString' }]);
  });
});
