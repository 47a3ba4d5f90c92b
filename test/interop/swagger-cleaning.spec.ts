import { afterAll, beforeAll, expect, it } from '@jest/globals';
import { Body, Controller, Get, Post, Query } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Validator } from '@seriousme/openapi-schema-validator';
import { Each, From, IsInteger, Max, ParseJson, Split, Valid, Validated } from 'nestjs-method-validation';
import { applyConstraints } from 'nestjs-method-validation/swagger';
import { record, serve, type Served } from '../handlers/support.js';

class Filter {
  @IsInteger() owner: number;
}
class Search {
  @ApiProperty({ description: 'Rows' }) @From('page_size') @Max(50) pageSize: number;
  @Split() @Each(IsInteger()) ids?: number[];
  @ParseJson() @Valid() filter?: Filter;
}

@Controller()
@Validated()
class Searches {
  @Get() list(@Query() search: Search, @Query('tags') @Split('|') tags: string[]) {
    return record(search, tags);
  }
  @Post() save(@Body() _search: Search) {}
}

let served: Served;
let document: any;
beforeAll(async () => {
  served = await serve('Express', { controllers: [Searches] });
  document = applyConstraints(served.app, SwaggerModule.createDocument(served.app, new DocumentBuilder().build()));
});
afterAll(() => served.app.close());

it('gives a valid document', async () => expect(await new Validator().validate(document)).toEqual({ valid: true }));

it('shows each parameter in the form that the server reads', async () => {
  const parameters = Object.fromEntries(document.paths['/'].get.parameters.map((one) => [one.name, one]));
  expect(Object.keys(parameters).sort()).toEqual(['filter', 'ids', 'page_size', 'tags']);
  expect(parameters).toMatchObject({
    page_size: { description: 'Rows', schema: { maximum: 50 } },
    ids: { style: 'form', explode: false, schema: { type: 'array', items: { type: 'integer' } } },
    tags: { style: 'pipeDelimited', explode: false, schema: { type: 'array' } },
    filter: { content: { 'application/json': { schema: { $ref: '#/components/schemas/Filter' } } } },
  });
  expect(await served.send('/?page_size=5&ids=1,2&tags=a|b&filter={"owner":7}')).toEqual([
    { pageSize: 5, ids: [1, 2], filter: { owner: 7 }, tags: 'a|b' },
    ['a', 'b'],
  ]);
  expect(await served.send('/?page_size=51')).toEqual(['query page_size: must be less than or equal to 50']);
});

it("shows a body by the client's names, with text beside each parsed value", () => {
  const { properties, required } = document.components.schemas.Search;
  expect([Object.keys(properties), required]).toEqual([['page_size', 'ids', 'filter'], ['page_size']]);
  expect(properties.ids.anyOf).toMatchObject([{ type: 'array' }, { type: 'string' }]);
});
