import { Controller, Get, Query } from '@nestjs/common';
import { describe, expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation';
import { serveModule } from '../support/serve-module.js';
import { summary } from '../support/violations.js';
import { thrownBy, violationsOf } from './support.js';

const message = '{field} is wrong';
const messagesOf = (violations) => violations.map((violation) => violation.message);

describe('{field}', () => {
  class Line {
    @v.Min(1, { message }) qty: number;
  }
  class Order {
    @v.Valid(() => Line) lines: Line[];
    @v.Each(v.NotBlank({ message })) tags: string[];
    @v.Each(v.Min(1, { message })) prices: Record<string, number>;
  }
  const order = { lines: [{ qty: 0 }], tags: [''], prices: { eur: 0 } };

  it('is the last name in the path, and no index or key', () => {
    expect(messagesOf(v.createValidator().validateSync(order, { type: Order }))).toEqual([
      'qty is wrong',
      'tags is wrong',
      'prices is wrong',
    ]);
  });

  it("takes the bundle's entry for that name, in each locale", () => {
    const validator = v.createValidator({
      messages: { de: { 'field.qty': 'Menge' }, '': { 'field.tags': '{field}!' } },
    });
    const worded = (locale) => messagesOf(validator.validateSync(order, { type: Order, locale })).slice(0, 2);
    expect([worded('de'), worded('en')]).toEqual([
      ['Menge is wrong', 'tags! is wrong'],
      ['qty is wrong', 'tags! is wrong'],
    ]);
  });

  it('differs for each key that one rule reports, and stays text', () => {
    const validator = v.createValidator({
      unknownProperties: 'reject',
      messages: { en: { UnknownProperty: message } },
    });
    expect(messagesOf(validator.validateSync({ a: 1, '{NotNull}': 1 }, { type: Line }))).toEqual([
      'a is wrong',
      '{NotNull} is wrong',
    ]);
  });

  it('yields to an attribute or a key named field', () => {
    const Named = v.defineConstraint({
      name: 'Named',
      message,
      defaults: { field: 'attribute' },
      isValid: () => false,
    });
    class Both {
      @Named() @v.Min(1, { message }) qty: number;
    }
    const validator = v.createValidator({ messages: { en: { field: 'key' } } });
    expect(messagesOf(validator.validateSync({ qty: 0 }, { type: Both }))).toEqual([
      'attribute is wrong',
      'key is wrong',
    ]);
  });

  it('is the name that the client sent, also when translated', async () => {
    class Filter {
      @v.From('max_price') @v.Min(1, { message }) maxPrice: number;
    }
    @Controller()
    @v.Validated()
    class Books {
      @Get() list(@Query('page_size') @v.Min(1, { message }) _size: number, @Query() _filter: Filter) {}
    }
    const imports = [v.ValidationModule.forRoot({ messages: { de: { 'field.page_size': 'Seitengröße' } } })];
    const { app } = await serveModule({ imports, controllers: [Books] });
    const worded = async (language: string) => {
      const response = await fetch(`${await app.getUrl()}/?page_size=0&max_price=0`, {
        headers: { 'accept-language': language },
      });
      return messagesOf(((await response.json()) as any).errors);
    };
    const answers = [await worded('en'), await worded('de')];
    await app.close();
    expect(answers).toEqual([
      ['page_size is wrong', 'max_price is wrong'],
      ['Seitengröße is wrong', 'max_price is wrong'],
    ]);
  });
});

describe("failFast: 'field'", () => {
  const Slow = v.defineConstraint({ name: 'Slow', isValid: async () => false });
  class SignUp {
    @v.NotBlank() @v.Size({ min: 3 }) name: string;
    @Slow() @v.Email() email: string;
    @v.Each(v.NotBlank(), v.Size({ min: 3 })) tags: string[];
  }

  it('reports the first violation of each path, in the order of the declarations', async () => {
    const value = { name: '', email: 'x', tags: ['', 'ab'] };
    const expected = ['name: NotBlank', 'email: Slow', 'tags[0]: NotBlank', 'tags[1]: Size'];
    expect(summary(await v.createValidator({ failFast: 'field' }).validate(value, { type: SignUp }))).toEqual(expected);
    expect(summary(await v.createValidator().validate(value, { type: SignUp, failFast: 'field' }))).toEqual(expected);
  });

  it('is an option of @Validated', () => {
    @v.Validated({ failFast: 'field' })
    class Users {
      add(@v.NotBlank() @v.Size({ min: 3 }) _name: string, @v.Positive() _age: number) {}
    }
    expect(violationsOf(thrownBy(() => new Users().add('', 0)))).toEqual(['_name NotBlank', '_age Positive']);
  });
});
