import { afterAll, afterEach, beforeAll, describe, expect, it } from '@jest/globals';
import {
  Body,
  Catch,
  Controller,
  Get,
  ParseIntPipe,
  Post,
  Query,
  UsePipes,
  StandardSchemaValidationPipe,
  ValidationPipe,
} from '@nestjs/common';
import { ConfigModule, ConfigService } from '@nestjs/config';
import { IsEmail } from 'class-validator';
import {
  Allow,
  IsBoolean,
  IsInteger,
  Max,
  Min,
  SkipValidation,
  Valid,
  toStandardSchema,
  Validated,
} from 'nestjs-method-validation';
import { z } from 'zod';
import { RecordingLogger } from '../transports/support/harness.js';
import { adapters, compile, instance, json, record, serve, type Served } from './support.js';

class Page {
  @Min(1) size: number = 20;
}

class Legacy {
  @IsEmail() email: string;
}

const shout = { transform: (value) => `${value}!` };

@Controller()
@Validated()
class Pages {
  @Get('own')
  own(@Query('n', ParseIntPipe) @Max(9) n: number, @Query('loud', shout) loud: number) {
    return record(n, loud);
  }

  @Get('schema')
  schema(@Query('n', { schema: z.string().transform((text) => text.length) }) @Max(2) n: number) {
    return record(n);
  }

  @Get('scalar')
  scalar(@Query('n') @Max(9) n: number) {
    return record(n);
  }

  @Get('query')
  query(@Query() page: Page) {
    return record(page);
  }

  @Post('body')
  body(@Body() page: Page) {
    return record(page);
  }

  @Post('legacy')
  legacy(@Body() legacy: Legacy) {
    return record(legacy);
  }

  @Get('skipped')
  @SkipValidation()
  skipped(@Query() page: Page) {
    return record({ ...page });
  }
}

@Controller()
class Schemas {
  @Get('standard')
  standard(@Query({ schema: toStandardSchema(Page, { text: true }) }) page: Page) {
    return record(page);
  }
}

const tooSmall = 'size: must be greater than or equal to 1';

describe.each(Object.keys(adapters))('on %s', (adapter) => {
  function serveWith(prepare: (app) => unknown, options?) {
    const served = {} as Served;
    beforeAll(async () =>
      Object.assign(served, await serve(adapter, { controllers: [Pages, Schemas], prepare, options })),
    );
    afterAll(() => served.app.close());
    return served;
  }

  describe('with pipes and schemas of its own, an argument', () => {
    const served = serveWith((app) => app.useGlobalPipes(new StandardSchemaValidationPipe()));

    it('is checked after them, and keeps what they made', async () => {
      expect(await served.send('/own?n=5&loud=1')).toEqual([5, '1!']);
      expect(await served.send('/own?n=10')).toEqual(['query n: must be less than or equal to 9']);
      expect(await served.send('/schema?n=99')).toEqual([2]);
      expect(await served.send('/schema?n=001')).toEqual(['query n: must be less than or equal to 2']);
    });

    it('can be bound and checked by toStandardSchema alone', async () => {
      expect(await served.send('/standard?size=5')).toStrictEqual([instance(Page, { size: 5 })]);
      const response = await served.request('/standard?size=0');
      expect(await response.json()).toEqual({ statusCode: 400, error: 'Bad Request', message: [tooSmall] });
    });

    it('is left alone under @SkipValidation', async () =>
      expect(await served.send('/skipped?size=0')).toEqual([{ size: '0' }]));
  });

  describe.each([false, true])('beside a global ValidationPipe with transform: %s', (transform) => {
    const served = serveWith((app) => app.useGlobalPipes(new ValidationPipe({ transform })));

    it('scalars and JSON are bound and checked', async () => {
      expect(await served.send('/scalar?n=5')).toEqual([5]);
      expect(await served.send('/scalar?n=x')).toEqual(['query n: must be a number']);
      expect(await served.send('/body', json({}))).toStrictEqual([new Page()]);
      expect(await served.send('/body', json({ size: 0 }))).toEqual([`body ${tooSmall}`]);
    });

    it('a query is bound, also if the pipe has made it an instance', async () =>
      expect(await served.send('/query?size=5')).toEqual([{ size: 5 }]));

    it("the pipe keeps class-validator's DTOs", async () => {
      expect(await served.send('/legacy', json({ email: 'a@example.com' }))).toEqual([{ email: 'a@example.com' }]);
      const response = await served.request('/legacy', json({ email: 'a' }));
      expect(await response.json()).toMatchObject({ statusCode: 400, message: ['email must be an email'] });
    });
  });

  describe("with bind: false on the module and the user's catch-all filter", () => {
    @Catch()
    class CatchAll {
      catch(exception, host) {
        host.switchToHttp().getResponse().status(exception.getStatus()).send({ caught: exception.message });
      }
    }
    const served = serveWith((app) => app.useGlobalFilters(new CatchAll()), { bind: false });

    it('input is checked as it came, and the filter answers', async () => {
      expect((await served.send('/body', json({})))[0]).not.toBeInstanceOf(Page);
      const response = await served.request('/query?size=5');
      expect([response.status, await response.json()]).toEqual([400, { caught: 'query.page.size: must be a number' }]);
    });
  });
});

describe('start-up warns where a pipe keeps input from being bound', () => {
  async function warnings(controller, pipes: ValidationPipe[] = [], options?) {
    const logger = new RecordingLogger();
    const module = await compile({ controllers: [controller] }, options);
    const app = module.createNestApplication({ logger }).useGlobalPipes(...pipes);
    await (await app.init()).close();
    return logger.lines;
  }
  const warning = (handlers: string, cause: string, remedy: string) =>
    expect.stringMatching(new RegExp(`^warn: ${handlers}: .*${cause}.*${remedy}`));

  it('as a global ValidationPipe does with transform or whitelist', async () => {
    expect(await warnings(Pages, [new ValidationPipe({ transform: true, whitelist: true })])).toEqual([
      warning('Pages.scalar', 'transform: true.*loosely', '@UsePipes'),
      warning('Pages.query, Pages.body', 'whitelist: true', '@UsePipes'),
    ]);
  });

  it('but not for a plain one, or where binding is off', async () => {
    expect(await warnings(Pages, [new ValidationPipe()], { unknownProperties: 'strip' })).toEqual([]);
    expect(await warnings(Pages, [new ValidationPipe({ transform: true })], { bind: false })).toEqual([]);
  });

  it('and where the type of a whole body or query is erased', async () => {
    @Controller()
    @Validated()
    class Erased {
      @Post('a') partial(@Body() _page: Partial<Page>) {}
      @Post('b') query(@Query() _page: Page | undefined) {}
      @Post('c') named(@Body() @Valid(() => Page) _page: Partial<Page>, @Query('q') _text: unknown) {}
      @Post('d') waived(@Body() @Allow() _anything: unknown, @Query(shout) _piped: unknown) {}
    }
    const places = ['partial(_page)', 'query(_page)', 'named(_text)', 'waived(_piped)'].map((at) => `Erased.${at}`);
    expect(await warnings(Erased)).toEqual([warning(places.join(', ').replace(/[()]/g, '\\$&'), 'erased', '@Allow')]);
  });

  it("as a method's pipe does, and an argument's schema where it was to be stripped", async () => {
    class Transforming extends ValidationPipe {
      constructor() {
        super({ transform: true });
      }
    }
    @Controller()
    @Validated()
    class Local {
      @Post('a') @UsePipes(Transforming) onMethod(@Body() @Valid({ partial: true }) _page: Page) {}
      @Post('b') own(@Body({ schema: z.object({}) }) _page: Page) {}
      @Post('e') piped(@Body(shout) _page: Page) {}
      @Post('c') rejecting(@Body({ schema: z.object({}) }) @Valid({ unknownProperties: 'reject' }) _page: Page) {}
      @Post('d') @UsePipes(Transforming) theirs(@Body() _legacy: Legacy) {}
    }
    expect(await warnings(Local, [], { unknownProperties: 'strip' })).toEqual([
      warning('Local.onMethod', 'transform: true', '@UsePipes'),
      warning('Local.own', 'a schema of its own', "'reject'"),
    ]);
  });
});

describe("toStandardSchema as ConfigModule's validationSchema", () => {
  class Environment {
    @IsInteger() @Max(65535) SHOP_PORT: number = 3000;
    @IsBoolean() SHOP_OPEN: boolean;
  }
  const validationSchema = toStandardSchema(Environment, { text: true });
  const start = (variables) => {
    Object.assign(process.env, variables);
    return compile({ imports: [ConfigModule.forRoot({ ignoreEnvFile: true, validationSchema })] });
  };
  afterEach(() => {
    delete process.env.SHOP_PORT;
    delete process.env.SHOP_OPEN;
  });

  it('converts the variables and applies defaults', async () => {
    const config = (await start({ SHOP_OPEN: 'off' })).get(ConfigService);
    expect([config.get('SHOP_PORT'), config.get('SHOP_OPEN')]).toEqual([3000, false]);
  });

  it('stops start-up, naming each variable', () =>
    expect(start({ SHOP_PORT: '70000' })).rejects.toThrow(
      /SHOP_PORT: must be less than or equal to 65535\s+SHOP_OPEN: must not be null/,
    ));
});
