import { afterAll, describe, expect, it } from '@jest/globals';
import {
  All,
  Body,
  Controller,
  Get,
  Headers,
  HostParam,
  type INestApplication,
  Module,
  type ModuleMetadata,
  Param,
  ParseIntPipe,
  Patch,
  Post,
  Put,
  Query,
  Version,
  VersioningType,
} from '@nestjs/common';
import { RouterModule } from '@nestjs/core';
import {
  ApiBadRequestResponse,
  ApiBody,
  ApiHeader,
  ApiHideProperty,
  ApiOperation,
  ApiProperty,
  ApiPropertyOptional,
  ApiQuery,
  ApiSchema,
  DocumentBuilder,
  type SwaggerDocumentOptions,
  SwaggerModule,
} from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import { Validator as OpenApiValidator } from '@seriousme/openapi-schema-validator';
import { Ajv2020 } from 'ajv/dist/2020.js';
import * as cv from 'class-validator';
import {
  AssertTrue,
  Default,
  defineConstraint,
  Each,
  IsInteger,
  Json,
  Max,
  Min,
  NotBlank,
  NotNull,
  Null,
  OneOf,
  PartialOf,
  Positive,
  Size,
  SkipValidation,
  Uuid,
  Valid,
  Validated,
  ValidationModule,
  type ValidationModuleOptions,
} from 'nestjs-method-validation';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import { applyConstraints } from 'nestjs-method-validation/swagger';

interface Setup extends SwaggerDocumentOptions {
  version?: string;
  options?: ValidationModuleOptions;
  configure?: (app: INestApplication) => unknown;
}

const apps: INestApplication[] = [];
afterAll(() => Promise.all(apps.map((app) => app.close())));

/** Every document made here has to pass an OpenAPI validator. */
async function documentOf(metadata: ModuleMetadata, { version = '3.0.0', options, configure, ...swagger }: Setup = {}) {
  const imports = [ValidationModule.forRoot(options), ...(metadata.imports ?? [])];
  const app = (await Test.createTestingModule({ ...metadata, imports }).compile()).createNestApplication({
    logger: false,
  });
  apps.push(app);
  configure?.(app);
  const plain = SwaggerModule.createDocument(app, new DocumentBuilder().setOpenAPIVersion(version).build(), swagger);
  const before = JSON.stringify(plain);
  const document: any = applyConstraints(app, plain);
  expect(JSON.stringify(plain)).toBe(before);
  const validator = new OpenApiValidator();
  expect(await validator.validate(JSON.parse(JSON.stringify(document)))).toEqual({ valid: true });
  validator.resolveRefs();
  return { app, plain, document, paths: document.paths, schemas: document.components.schemas };
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const bodyOf = (operation: any) => operation.requestBody.content['application/json'].schema;
const notBlank = { type: 'string', minLength: 1, pattern: '\\S' };

class Card {
  @NotBlank() number: string;
}
class Cash {
  @AssertTrue() exact: boolean;
}
class Line {
  @IsInteger() @Positive() @Min(-1) qty: number;
  @Null({ groups: ['create'] }) id: number;
}
class Order {
  @NotNull() @Size({ min: 1 }) @Valid(() => Line) lines: Line[];
  @Valid({ discriminator: { property: 'kind', types: { card: Card, cash: Cash } } }) payment: Card | Cash;
  @Valid(() => Order) replaces: Order;
  @Json() extra: string;
  @Size({ max: 3 }) tags: string | string[];
  @NotNull() anything: unknown;
}
class Page {
  @IsInteger() @Max(100) limit: number = 20;
  @NotBlank() term: string;
  @Each(IsInteger()) ids: number[] | undefined;
  @Valid() line: Line;
}

@Controller('orders')
@Validated()
class Orders {
  @Post() create(@Body() _order: Order) {}
  @Put() @Validated({ groups: [Default, 'create'] }) replace(@Body() @Valid(() => Line) _lines: Line[]) {}
  @Patch() rename(@Body('name') @NotBlank() _name: string, @Body('rank') @Min(1) _rank: number) {}
  @Get() list(@Query() _page: Page, @HostParam('shop') _shop: string) {}
  @Get(':id') find(
    @Param('id') @Uuid() _id: string,
    @Headers('x-depth') @IsInteger() _depth: number,
    @Query('from', ParseIntPipe) @Min(0) _from: number,
    @Query('page_size') @Min(1) _size = 10,
  ) {}
  @Get('plain/all') all() {}
  @Post('skipped') @SkipValidation() skipped(@Body() _card: Card) {}
}

describe('applyConstraints', () => {
  it('describes bodies and parameters in OpenAPI 3.0, with no @ApiProperty', async () => {
    const { paths, schemas, plain } = await documentOf({ controllers: [Orders] });
    expect(bodyOf(paths['/orders'].post)).toEqual(ref('Order'));
    expect(schemas.Order).toEqual({
      type: 'object',
      properties: {
        lines: { type: 'array', minItems: 1, items: ref('Line') },
        payment: {
          type: 'object',
          nullable: true,
          oneOf: [ref('Card'), ref('Cash')],
          discriminator: { propertyName: 'kind', mapping: { card: ref('Card').$ref, cash: ref('Cash').$ref } },
        },
        replaces: { type: 'object', nullable: true, allOf: [ref('Order')] },
        extra: { type: 'string', nullable: true },
        tags: {
          anyOf: [
            { type: 'string', nullable: true },
            { type: 'array', nullable: true, items: {} },
            { type: 'object', nullable: true },
          ],
          maxLength: 3,
          maxItems: 3,
          maxProperties: 3,
        },
        anything: { not: { enum: [null] } },
      },
      required: ['lines', 'anything'],
    });
    expect(schemas.Line.properties.qty).toEqual({ type: 'integer', minimum: 0, exclusiveMinimum: true });
    expect(schemas.Cash).toEqual({
      type: 'object',
      properties: {
        kind: { type: 'string', enum: ['cash'] },
        exact: { type: 'boolean', nullable: true, enum: [true, null] },
      },
      required: ['kind'],
    });
    expect(bodyOf(paths['/orders'].put)).toEqual({ type: 'array', items: ref('Line_create') });
    expect(schemas.Line_create.properties.id).toEqual({ nullable: true, enum: [null] });
    expect(bodyOf(paths['/orders'].patch)).toEqual({
      type: 'object',
      properties: { name: notBlank, rank: { type: 'number', nullable: true, minimum: 1 } },
      required: ['name'],
    });
    expect(paths['/orders'].get.parameters).toEqual([
      { name: 'limit', in: 'query', required: false, schema: { type: 'integer', maximum: 100, default: 20 } },
      { name: 'term', in: 'query', required: true, schema: notBlank },
      { name: 'ids', in: 'query', required: false, schema: { type: 'array', items: { type: 'integer' } } },
      { name: 'line', in: 'query', required: false, style: 'deepObject', explode: true, schema: ref('Line') },
    ]);
    expect(paths['/orders/{id}'].get.parameters).toEqual([
      { name: 'id', in: 'path', required: true, schema: { type: 'string', format: 'uuid' } },
      { name: 'x-depth', in: 'header', required: true, schema: { type: 'integer' } },
      { name: 'from', in: 'query', required: true, schema: { type: 'number', minimum: 0 } },
      { name: 'page_size', in: 'query', required: false, schema: { type: 'number', minimum: 1 } },
    ]);
    for (const path of ['/orders/plain/all', '/orders/skipped']) expect(paths[path]).toEqual(plain.paths[path]);
    expect(schemas.Page).toBeUndefined();
  });

  it.each<[ValidationModuleOptions, number, string]>([
    [{ exposeValues: true }, 400, 'application/problem+json'],
    [{ format: 'nest', status: 422 }, 422, 'application/json'],
  ])('gives a 3.1 document that the running application keeps to, with %j', async (options, status, mediaType) => {
    const { app, document, paths } = await documentOf({ controllers: [Orders] }, { version: '3.1.0', options });
    await app.listen(0, '127.0.0.1');
    const ajv = new Ajv2020({ strict: false });
    const accepts = (schema: object, value: unknown) =>
      ajv.validate({ ...schema, components: document.components }, value);
    const valid = { lines: [{ qty: 1 }], anything: 0 };
    const statuses: number[] = [];
    for (const change of [
      {},
      { payment: null },
      { payment: { kind: 'cash' } },
      { lines: [{ qty: 0 }] },
      { payment: { kind: 'card' } },
      { replaces: {} },
    ]) {
      const order = { ...valid, ...change };
      const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(order) };
      const response = await fetch(`${await app.getUrl()}/orders`, post);
      statuses.push(response.status);
      expect(accepts(bodyOf(paths['/orders'].post), order)).toBe(response.ok);
      if (response.ok) continue;
      expect(response.headers.get('content-type')).toContain(mediaType);
      expect(accepts(paths['/orders'].post.responses[status].content[mediaType].schema, await response.json())).toBe(
        true,
      );
    }
    expect(statuses).toEqual([201, 201, 201, status, status, status]);
  });

  it("includes rule sources and custom keywords, and leaves a format function's body open", async () => {
    const keywords = { prefixItems: [{ type: 'number' }], items: false, examples: [[1]], 'x-unit': 'm' };
    const Point = defineConstraint({ name: 'Point', isValid: () => true, jsonSchema: keywords });
    class Place {
      @cv.IsInt() @cv.Min(1) floor: number;
      @NotNull() @Point() at: number[];
    }
    @Controller()
    @Validated({ groups: () => [Default] })
    class Places {
      @Post() add(@Body() _place: Place) {}
    }
    const options = { ruleSources: [classValidatorRules()], format: () => ({}) };
    const { paths, schemas } = await documentOf({ controllers: [Places] }, { options });
    expect(schemas.Place.properties).toEqual({
      floor: { type: 'integer', minimum: 1 },
      at: { type: 'array', items: {}, example: [1], 'x-unit': 'm' },
    });
    expect(paths['/'].post.responses[400]).toEqual({
      description: 'Validation failed',
      content: { 'application/json': {} },
    });
  });
});

describe.each(['3.0.0', '3.1.0'])('what users wrote wins in OpenAPI %s', (version) => {
  const orNull = (schema: any) =>
    version === '3.0.0' ? { ...schema, nullable: true } : { ...schema, type: [schema.type, 'null'] };

  @ApiSchema({ name: 'Street', description: 'Where to' })
  class Address {
    @ApiProperty({ example: 'Bern' }) @NotBlank() city: string;
    @ApiProperty({ enum: ['home', 'work'], enumName: 'Use' }) @OneOf(['home', 'work']) use: string;
  }
  class User {
    @ApiProperty({ description: 'Shown', maxLength: 5 }) @Size({ min: 2, max: 9 }) name: string;
    @ApiPropertyOptional({ minimum: 18 }) @IsInteger() @Positive() age: number;
    @ApiProperty({ type: String, nullable: true }) @Min(1) id: number;
    @ApiProperty() @Each(IsInteger()) scores: number[];
    @ApiProperty({ name: 'nick_name' }) nick: string;
    @ApiHideProperty() @Size({ max: 1 }) secret: string;
    @NotNull() @Valid() address: Address;
  }
  class UserPatch extends PartialOf(User) {}
  class Filter {
    @ApiPropertyOptional({ description: 'How many' }) @Max(5) top: number;
  }

  @Controller()
  @Validated()
  class Users {
    @Post() @ApiBadRequestResponse({ description: 'Mine' }) create(@Body() _user: User) {}
    @Patch() @ApiBody({ description: 'Some fields' }) patch(@Body() _user: UserPatch) {}
    @Put() @ApiBody({ type: [Address] }) @Validated({ groups: ['lax'] }) put(
      @Body() @Valid(() => Address) _list: Address[],
    ) {}
    @Post('raw') @ApiBody({ schema: { type: 'string' } }) raw(@Body() _user: User) {}
    @Post('card') @Validated({ groups: ['lax'] }) card(@Body() _card: Card) {}
    @Get() @ApiQuery({ name: 'q', required: false, schema: { maxLength: 3 } }) find(
      @Query('q') @NotBlank() @Size({ max: 9 }) _q: string,
      @Query() _filter: Filter,
    ) {}
  }

  it('on properties, also of classes that only @Valid or PartialOf leads to', async () => {
    const { schemas } = await documentOf({ controllers: [Users] }, { version });
    expect(schemas.User).toEqual({
      type: 'object',
      properties: {
        name: { type: 'string', description: 'Shown', minLength: 2, maxLength: 5 },
        age: { type: 'integer', minimum: 18 },
        id: orNull({ type: 'string' }),
        scores: { type: 'array', items: { type: 'integer' } },
        nick_name: { type: 'string' },
        address: ref('Street'),
      },
      required: ['name', 'id', 'scores', 'address', 'nick_name'],
    });
    expect(schemas.Street).toEqual({
      type: 'object',
      description: 'Where to',
      properties: { city: { ...notBlank, example: 'Bern' }, use: { allOf: [ref('Use')] } },
      required: ['city', 'use'],
    });
    expect(schemas.UserPatch.required).toBeUndefined();
    expect(schemas.UserPatch.properties.name).toEqual(orNull(schemas.User.properties.name));
    expect(schemas.Street_lax.required).toBeUndefined();
    expect(Object.keys(schemas).filter((name) => name.startsWith('Card'))).toEqual(['Card_lax']);
  });

  it('on operations', async () => {
    const { paths } = await documentOf({ controllers: [Users] }, { version });
    const { post, patch, put, get } = paths['/'];
    expect(post.responses[400]).toEqual({ description: 'Mine' });
    expect([patch.requestBody.description, bodyOf(patch)]).toEqual(['Some fields', ref('UserPatch')]);
    expect(bodyOf(put)).toEqual({ type: 'array', items: ref('Street_lax') });
    expect(bodyOf(paths['/raw'].post)).toEqual({ type: 'string' });
    expect(get.parameters).toEqual([
      { name: 'q', in: 'query', required: false, schema: { ...notBlank, maxLength: 3 } },
      { name: 'top', in: 'query', required: false, description: 'How many', schema: { type: 'number', maximum: 5 } },
    ]);
  });
});

describe('beside what @nestjs/swagger infers', () => {
  it("takes the CLI plugin's types and required flags for guesses", async () => {
    class Task {
      @OneOf(['open', 'done']) state: 'open' | 'done';
      @Min(1) rank: number | undefined;
      @Null({ groups: ['create'] }) id: number;

      static _OPENAPI_METADATA_FACTORY() {
        return {
          state: { required: true, type: () => Object, description: 'From a comment' },
          rank: { required: true, type: () => Object },
          id: { required: true, type: () => Number },
        };
      }
    }
    @Controller()
    @Validated()
    class Tasks {
      @Put() replace(@Body() _task: Task) {}
      @Post() @Validated({ groups: [Default, 'create'] }) create(@Body() _task: Task) {}
    }
    const { schemas } = await documentOf({ controllers: [Tasks] });
    expect(schemas.Task).toEqual({
      type: 'object',
      properties: {
        state: { type: 'string', enum: ['open', 'done'], description: 'From a comment' },
        rank: { type: 'number', minimum: 1 },
        id: { type: 'number' },
      },
      required: ['state', 'rank', 'id'],
    });
    expect(schemas.Task_create.required).toBeUndefined();
    expect(schemas.Task_create.properties.id).toEqual({ nullable: true, enum: [null] });
  });

  it("keeps a named enum, a controller's header and a read-only id usable", async () => {
    class Note {
      @ApiProperty({ readOnly: true }) @Null() id: number;
    }
    @Controller()
    @Validated()
    @ApiHeader({ name: 'x-tenant', required: true })
    class Notes {
      @Post() @ApiQuery({ name: 'sort', enum: ['new', 'old'], enumName: 'Sort' }) add(
        @Query('sort') @OneOf(['new', 'old']) _sort: string,
        @Headers('x-tenant') @Uuid() _tenant: string,
        @Body() _note: Note,
      ) {}
    }
    const { paths, schemas } = await documentOf({ controllers: [Notes] });
    expect(paths['/'].post.parameters).toEqual([
      { name: 'sort', in: 'query', required: true, schema: ref('Sort') },
      { name: 'x-tenant', in: 'header', required: true, schema: { type: 'string', format: 'uuid' } },
    ]);
    expect(schemas.Note.properties.id).toEqual({ type: 'number', readOnly: true });
  });
});

describe('finding the handler of an operation', () => {
  /** Controllers of one name, told apart by their maximum. */
  function controller(maximum: number, options: object) {
    @Controller({ path: 'items', ...options })
    @Validated()
    class Items {
      @Get([':id', 'by-id/:id']) find(@Query('n') @Max(maximum) _n: number) {}
    }
    return Items;
  }
  const maxima = (paths: any, verb = 'get') =>
    Object.fromEntries(
      Object.keys(paths).map((path) => [
        path,
        paths[path][verb].parameters.find(({ name }) => name === 'n').schema.maximum,
      ]),
    );

  it.each([false, true])(
    'follows prefixes, URI versions and module paths, with ignoreGlobalPrefix: %s',
    async (ignoreGlobalPrefix) => {
      @Module({ controllers: [controller(3, {})] })
      class Admin {}
      const { paths } = await documentOf(
        {
          imports: [Admin, RouterModule.register([{ path: 'admin', module: Admin }])],
          controllers: [controller(1, {}), controller(2, { version: '2' })],
        },
        {
          ignoreGlobalPrefix,
          operationIdFactory: () => crypto.randomUUID(),
          configure: (app) =>
            app.setGlobalPrefix('api').enableVersioning({ type: VersioningType.URI, defaultVersion: '1' }),
        },
      );
      const expected = Object.entries({ v1: 1, v2: 2, 'v1/admin': 3 }).flatMap(([base, maximum]) =>
        ['{id}', 'by-id/{id}'].map((end) => [`${ignoreGlobalPrefix ? '' : '/api'}/${base}/items/${end}`, maximum]),
      );
      expect(maxima(paths)).toEqual(Object.fromEntries(expected));
    },
  );

  it('picks the version that the document shows, where versions share a path', async () => {
    @Controller()
    @Validated()
    class Versions {
      @Get() @Version('1') old(@Query('n') @Max(1) _n: number) {}
      @Get() @Version('2') @ApiOperation({ operationId: 'bold' }) current(@Query('n') @Max(2) _n: number) {}
      @All('files/*path') files(@Query('n') @Max(3) _n: number) {}
    }
    const configure = (app: INestApplication) => app.enableVersioning({ type: VersioningType.HEADER, header: 'v' });
    const { app, plain, paths } = await documentOf({ controllers: [Versions] }, { configure });
    expect(maxima(paths)).toEqual({ '/': 2, '/files/{path}': 3 });

    const moved = { ...plain, paths: { '/behind/gateway': plain.paths['/'] } };
    expect(maxima(applyConstraints(app, moved).paths)).toEqual({ '/behind/gateway': 2 });
  });
});

it('gives each component a name that OpenAPI allows', async () => {
  class Cafe_ {
    @NotBlank() taken: string;
  }
  class Café$ {
    @NotBlank() name: string;
  }
  class 茶 {
    @ApiProperty() @Valid() first: Cafe_;
    @Valid({ discriminator: { property: 'kind', types: { cafe: Café$ } } }) place: object;
  }
  @Controller()
  @Validated()
  class Drinks {
    @Post() add(@Body() _tea: 茶) {}
  }
  const { paths, schemas } = await documentOf({ controllers: [Drinks] }, { version: '3.1.0' });
  expect(Object.keys(schemas).sort()).toEqual(['Cafe_', 'Cafe__2', 'ValidationProblem', 'u8336']);
  expect(bodyOf(paths['/'].post)).toEqual(ref('u8336'));
  expect(JSON.stringify(schemas.u8336.properties.place)).toContain(`"mapping":{"cafe":"${ref('Cafe__2').$ref}"}`);
});
