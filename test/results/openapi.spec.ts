import { describe, expect, it } from '@jest/globals';
import {
  Body,
  Controller,
  Delete,
  Get,
  Header,
  HttpCode,
  Param,
  Post,
  Query,
  Redirect,
  Res,
  Sse,
  StreamableFile,
  UploadedFile,
  UploadedFiles,
  UseInterceptors,
} from '@nestjs/common';
import * as express from '@nestjs/platform-express';
import * as fastify from '@nestjs/platform-fastify/multipart';
import { ApiBadRequestResponse, ApiBody, ApiConsumes, ApiOkResponse, ApiProperty } from '@nestjs/swagger';
import { Test } from '@nestjs/testing';
import {
  AnyOf,
  Default,
  Each,
  Email,
  From,
  IsInteger,
  Max,
  Min,
  NotBlank,
  NotNull,
  Positive,
  Returns,
  Size,
  Uuid,
  Valid,
  Validated,
  ValidationModule,
} from 'nestjs-method-validation';
import { documentOf, ref, serve } from './support.js';

const json = (schema: object) => ({ 'application/json': { schema } });

describe('a success response', () => {
  class Tag {
    @NotBlank() label: string;
  }
  class Note {
    @From('note_text') @NotBlank() text: string;
    @IsInteger() rank: number = 1;
    @Valid() tag: Tag;
  }
  class Profile {
    @ApiProperty({ description: 'Shown' }) @NotBlank() name: string;
    @ApiProperty() undeclared: string;
  }
  const Gives = (type) => Returns(Valid(() => type));

  @Controller()
  @Validated()
  class Notes {
    @Get('tags') @Returns(Each(Valid(() => Tag)), Size({ max: 9 })) tags(): Tag[] {
      return [];
    }
    @Get('note') @Gives(Note) find() {}
    @Post('note') @Gives(Note) add(@Body() _note: Note) {}
    @Post('accepted') @HttpCode(202) @ApiBadRequestResponse() @Gives(Profile) accepted() {}
    @Get('described') @ApiOkResponse({ description: 'A tag', type: Object }) @Gives(Tag) described() {}
    @Get('written') @ApiOkResponse({ schema: { type: 'boolean' } }) @Gives(Tag) written() {}
    @Get('text') @Returns(NotBlank()) text(): string {
      return '';
    }
    @Get('csv') @Header('Content-Type', 'text/csv') @Returns(NotBlank()) csv() {}
    @Get('file') file(): StreamableFile {
      return new StreamableFile(Buffer.alloc(0));
    }
    @Delete('empty') @HttpCode(204) @Gives(Tag) empty() {}
    @Get('own') @Gives(Tag) own(@Res() _response: object) {}
    @Get('moved') @Redirect('/') @Gives(Tag) moved() {}
    @Sse('events') @Gives(Tag) events() {}
  }

  it.each(['3.0.0', '3.1.0'])("has the result's schema in OpenAPI %s, unless the user wrote one", async (version) => {
    const { paths, components } = await documentOf((await serve({ controllers: [Notes] })).app, version);
    expect(paths['/tags'].get.responses).toEqual({
      200: { description: '', content: json({ type: 'array', maxItems: 9, items: ref('Tag') }) },
    });
    expect(paths['/accepted'].post.responses[202].content).toEqual(json(ref('Profile')));
    expect(Object.keys(components.schemas.Profile.properties)).toEqual(['name']);
    expect(paths['/described'].get.responses[200]).toEqual({ description: 'A tag', content: json(ref('Tag')) });
    expect(paths['/written'].get.responses[200].content).toEqual(json({ type: 'boolean' }));
    const mediaTypes = ['/text', '/csv', '/file'].flatMap((path) =>
      Object.keys(paths[path].get.responses[200].content),
    );
    expect(mediaTypes).toEqual(['text/plain', 'text/csv', 'application/octet-stream']);
    for (const path of ['/empty', '/own', '/moved', '/events'])
      expect(JSON.stringify(paths[path])).not.toContain('Tag');
  });

  it('has a component of its own where it differs from the input', async () => {
    const { paths, components } = await documentOf((await serve({ controllers: [Notes] })).app);
    const { Note: input, Note_Result: result } = components.schemas;
    expect(paths['/note'].get.responses[200].content).toEqual(json(ref('Note_Result')));
    expect([input.required, result.required]).toEqual([['note_text'], ['text', 'rank']]);
    expect(result.properties.tag).toEqual(input.properties.tag);
  });

  it('leaves out an undeclared property only where the result is stripped', async () => {
    class Card {
      @Valid({ unknownProperties: 'strip' }) profile: Profile;
    }
    const profile = { name: 'Ada', undeclared: 'yes' };
    @Controller()
    @Validated()
    class Cards {
      @Get('whole') @Gives(Card) whole() {
        return { profile };
      }
      @Get('stripped') @Returns(Valid(() => Card, { unknownProperties: 'strip' })) stripped() {
        return { profile };
      }
    }
    const { app, get } = await serve({ controllers: [Cards] }, { unknownProperties: 'keep' });
    const { paths, components } = await documentOf(app);
    const resolve = (schema: object) => components.schemas[/schemas\/(\w+)/.exec(JSON.stringify(schema))![1]];
    for (const [path, keys] of Object.entries({ '/whole': ['name', 'undeclared'], '/stripped': ['name'] })) {
      const described = resolve(resolve(paths[path].get.responses[200]).properties.profile).properties;
      expect([Object.keys((await get(path)).profile), Object.keys(described)]).toEqual([keys, keys]);
    }
  });

  it('is left alone with results: false', async () => {
    const { paths } = await documentOf((await serve({ controllers: [Notes] })).app, '3.1.0', { results: false });
    expect(paths['/tags'].get.responses).toEqual({ 200: { description: '' } });
  });

  it("is described on routes that validateHandlers: 'all' covers", async () => {
    @Controller()
    class Plain {
      @Get() @Gives(Tag) find(@Query('n') @Min(1) _n: number) {}
    }
    const { paths } = await documentOf((await serve({ controllers: [Plain] }, { validateHandlers: 'all' })).app);
    expect(Object.keys(paths['/'].get.responses)).toEqual(['200', '400']);
    expect(paths['/'].get.responses[200].content).toEqual(json(ref('Tag')));
  });

  it('is left as it is on such a route if that has a mistake which start-up let pass', async () => {
    @Controller()
    class Plain {
      @Get() @Returns(Valid()) async find() {}
    }
    const { app } = await serve({ controllers: [Plain] }, { validateHandlers: 'all', enabled: false });
    expect((await documentOf(app)).paths['/'].get.responses).toEqual({ 200: { description: '' } });
  });
});

describe.each([
  ['Express', express],
  ['Fastify', fastify],
])('an upload on %s', (_, { FileInterceptor, FilesInterceptor, FileFieldsInterceptor, AnyFilesInterceptor }) => {
  class Image {
    @Max(1000) size: number;
  }
  class Caption {
    @NotBlank() title: string;
    @Min(1) width: number;
  }
  class Sides {
    @NotNull() @Valid(() => Image) front: Image[];
    @Valid(() => Image) back: Image[];
  }
  const sides = [{ name: 'front', maxCount: 1 }, { name: 'back' }];
  const written = { type: 'object', properties: { scan: { type: 'string' } } };

  @Controller()
  @Validated()
  class Covers {
    @Post('one') @UseInterceptors(FileInterceptor('cover')) one(
      @Body() _caption: Caption,
      @UploadedFile() @NotNull() @Valid() _file: Image,
    ) {}
    @Post('many') @UseInterceptors(FilesInterceptor('pages', 5)) many(
      @UploadedFiles() @Size({ min: 2 }) @Valid(() => Image) _files: Image[],
    ) {}
    @Post('fields') @UseInterceptors(FileFieldsInterceptor(sides)) fields(@UploadedFiles() @Valid() _sides: Sides) {}
    @Post('optional') @ApiConsumes('multipart/form-data') @UseInterceptors(FileInterceptor('cover')) optional() {}
    @Post('any') @UseInterceptors(AnyFilesInterceptor()) any() {}
    @Post('written') @ApiBody({ schema: written }) @UseInterceptors(FileInterceptor('scan')) written() {}
  }

  it('is a multipart body with its files', async () => {
    const imports = [ValidationModule.forRoot({ unknownProperties: { input: 'reject' } })];
    const app = (await Test.createTestingModule({ imports, controllers: [Covers] }).compile()).createNestApplication();
    const { set } = Map.prototype;
    const { paths, components } = await documentOf(app);
    expect(Map.prototype.set).toBe(set);

    const file = { type: 'string', format: 'binary' };
    const form = (required: boolean, schema: object) => ({
      required,
      content: { 'multipart/form-data': { schema: { type: 'object', ...schema } } },
    });
    const bodies = Object.values(paths).map(({ post }: any) => post.requestBody);
    expect(bodies).toEqual([
      form(true, {
        properties: { title: expect.anything(), width: { type: 'number', minimum: 1 }, cover: file },
        required: ['title', 'cover'],
      }),
      form(true, {
        properties: { pages: { type: 'array', items: file, minItems: 2, maxItems: 5 } },
        required: ['pages'],
      }),
      form(true, { properties: { front: file, back: { type: 'array', items: file } }, required: ['front'] }),
      form(false, { properties: { cover: file } }),
      form(false, { properties: {}, additionalProperties: true }),
      form(true, written),
    ]);
    expect(Object.keys(paths['/many'].post.responses)).toEqual(['201', '400']);
    expect(Object.keys(components.schemas)).toEqual(['ValidationProblem']);
  });
});

describe("a route's own statuses", () => {
  class Member {
    @Email({ status: 409 }) email: string;
    @NotBlank({ status: 403, groups: ['trial'] }) role: string;
    @NotBlank({ status: 410, groups: ['unused'] }) plan: string;
    @AnyOf([Uuid({ status: 418 }), Email()]) key: string;
  }
  @Controller()
  @Validated({ groups: [Default, 'trial'] })
  class Teams {
    @Post(':id') @Returns(NotNull({ status: 451 })) add(
      @Param('id') @IsInteger({ status: 404 }) _id: number,
      @Body() _member: Member,
    ) {}
  }
  const describedUnder = async (options) => {
    const { app } = await serve({ controllers: [Teams] }, options);
    return documentOf(app);
  };

  it('are listed, each with its body', async () => {
    const { paths, components } = await describedUnder({});
    const { responses } = paths['/{id}'].post;
    expect(Object.keys(responses)).toEqual(['201', '400', '403', '404', '409']);
    expect(responses[404]).toEqual({
      description: 'Not Found',
      content: { 'application/problem+json': { schema: ref('ValidationProblem_404') } },
    });
    expect(components.schemas.ValidationProblem_404.properties.status.enum).toEqual([404]);
  });

  it.each([
    [['trial'], ['201', '400', '404', '409']],
    [true, ['201', '400']],
  ])('leave out what reportOnly: %j does not enforce', async (reportOnly, statuses) => {
    expect(Object.keys((await describedUnder({ reportOnly })).paths['/{id}'].post.responses)).toEqual(statuses);
  });
});

describe('a bigint', () => {
  class Transfer {
    @NotNull() @Positive() cents: bigint;
  }
  @Controller()
  @Validated()
  class Transfers {
    @Post() add(@Body() { cents }: Transfer, @Query('after') _after: bigint) {
      return [typeof cents, String(cents)];
    }
  }

  it('in JSON is a safe integer or a string of digits, as its schema says', async () => {
    const { app, request } = await serve({ controllers: [Transfers] });
    const answer = async (cents: unknown) => (await request('/', { cents })).body;
    expect([await answer(5), await answer('9007199254740993')]).toEqual([
      ['bigint', '5'],
      ['bigint', '9007199254740993'],
    ]);
    expect((await answer('-1')).errors[0].code).toBe('Positive');
    for (const cents of [2 ** 53, 1.5, '', ' 5', '5.0', '+5', '0x10', '9'.repeat(1001), true]) {
      expect((await answer(cents)).errors[0].code).toBe('Type');
    }
    const { paths, components } = await documentOf(app);
    expect(components.schemas.Transfer.properties.cents).toEqual({
      type: ['integer', 'string'],
      pattern: '^-?\\d{1,1000}$',
      minimum: Number.MIN_SAFE_INTEGER,
      maximum: Number.MAX_SAFE_INTEGER,
      exclusiveMinimum: 0,
    });
    expect(paths['/'].post.parameters[0].schema).toEqual({ type: 'integer', format: 'int64' });
    const { anyOf } = (await documentOf(app, '3.0.0')).components.schemas.Transfer.properties.cents;
    expect(anyOf).toEqual([{ type: 'integer' }, { type: 'string' }]);
  });
});
