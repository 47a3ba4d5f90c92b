import { expect, it } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import * as v from 'nestjs-method-validation/core';

class Filter {
  @v.IsInteger() owner: number;
}
class Search {
  @v.From('page_size') @v.NotNull() @v.Max(50) pageSize: number;
  @v.Split() @v.Each(v.IsInteger()) ids: number[] = [];
  @v.ParseJson() @v.Valid() filter?: Filter;
}
const validator = v.createValidator({ unknownProperties: 'reject' });
const schema = v.toJsonSchema(Search, { validator });
const bySchema = new Ajv2020({ strictTypes: false }).compile(schema);

it.each([
  [{ page_size: 1 }, true],
  [{ page_size: 51 }, false],
  [{ pageSize: 1 }, false],
  [{ page_size: 1, pageSize: 1 }, false],
  [{ page_size: 1, ids: '1,2' }, true],
  [{ page_size: 1, ids: [1] }, true],
  [{ page_size: 1, ids: 1 }, false],
  [{ page_size: 1, filter: '{"owner":1}' }, true],
  [{ page_size: 1, filter: { owner: 1 } }, true],
  [{ page_size: 1, filter: {} }, false],
])('the schema and the validator agree on %j', (input, isValid) => {
  const result = v.toStandardSchema(Search, { validator })['~standard'].validate(input);
  expect([bySchema(input), 'value' in result]).toEqual([isValid, isValid]);
});

it('says what JSON text holds, and keeps a default in sight', () => {
  const { filter, ids } = schema.properties as any;
  const reference = { $ref: '#/$defs/Filter' };
  expect(filter.anyOf[0].anyOf).toEqual([
    reference,
    { type: 'string', contentMediaType: 'application/json', contentSchema: reference },
  ]);
  expect(ids.default).toEqual([]);
});
