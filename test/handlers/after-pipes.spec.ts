import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  Param,
  ParseIntPipe,
  type PipeTransform,
  Post,
  Query,
} from '@nestjs/common';
import { plainToInstance, Type } from 'class-transformer';
import { Each, From, IsInteger, Max, Min, Size, Trim, Valid, Validated } from 'nestjs-method-validation';
import { adapters, instance, json, record, serve, type Served } from './support.js';

class Line {
  @Min(1) qty?: number;
}
class GiftLine extends Line {
  @Size({ max: 9 }) wish?: string;
}
class Order {
  @Trim() @Size({ max: 3 }) name?: string;
  @From('page_size') @Max(50) pageSize: number = 20;
  @Type(() => GiftLine) @Valid(() => Line) lines?: Line[];
  @Type(() => Line) @Valid(() => Line) extras?: Set<Line>;
  role = 'user';
}
class Account {
  stored = '';
  isAdmin = false;
  @Size({ max: 9 })
  get name(): string {
    return this.stored;
  }
  set name(name: string) {
    this.stored = `${name}!`;
  }
}

const toInstances: PipeTransform = { transform: (value, { metatype }) => plainToInstance(metatype!, value) };
const frozen = { transform: (value) => Object.freeze(Object.assign(new Line(), value)) };
const load = { transform: (id) => instance(Line, { qty: 1, id } as Line) };
const trim = { transform: (text) => text.trim() };

@Controller()
@Validated()
class Orders {
  @Get('defaults')
  defaults(
    @Query('all', new DefaultValuePipe(false)) all: boolean,
    @Query('limit', new DefaultValuePipe(10)) limit: number,
    @Query('ids', new DefaultValuePipe([])) @Each(IsInteger()) ids: number[],
  ) {
    return record(all, limit, ids);
  }

  @Get('scalars')
  scalars(@Query('n', trim) n: number, @Query('id', ParseIntPipe) id: string) {
    return record(n, id);
  }

  @Get('order') search(@Query(toInstances) order: Order) {
    return record(order);
  }

  @Post('order') save(@Body(toInstances) order: Order) {
    return record(order);
  }

  @Post('rejecting') rejecting(@Body(toInstances) @Valid({ unknownProperties: 'reject' }) line: Line) {
    return record(line);
  }

  @Post('account') account(@Body(toInstances) account: Account) {
    return record(account);
  }

  @Post('frozen') frozen(@Body(frozen) line: Line) {
    return record(line);
  }

  @Post('loaded/:id') loaded(@Param('id', load) first: Line, @Body('id', load) second: Line) {
    return record(first, second);
  }
}

describe.each(Object.keys(adapters))('after the pipes, on %s', (adapter) => {
  let served: Served;
  beforeAll(async () => {
    served = await serve(adapter, { controllers: [Orders], options: { unknownProperties: 'strip' } });
  });
  afterAll(() => served.app.close());

  it('text that is left converts, and an empty field gets the default', async () => {
    expect(await served.send('/defaults?all=false&limit=2&ids=3')).toEqual([false, 2, [3]]);
    for (const query of ['', '?all=&limit=&ids='])
      expect(await served.send(`/defaults${query}`)).toEqual([false, 10, []]);
    expect(await served.send('/scalars?n=+5&id=1')).toEqual([5, 1]);
  });

  it('text that does not convert is a violation', async () => {
    expect(await served.send('/defaults?all=maybe&limit=1&limit=2&ids=x')).toEqual([
      'query all: must be true or false',
      'query limit: must be a number',
      'query ids[0]: must be an integer',
    ]);
    expect(await served.send('/scalars?n=+x&id=1')).toEqual(['query n: must be a number']);
  });

  it('the text in an instance is cleaned and converted', async () => {
    expect(await served.send('/order?name=+abc+&page_size=5')).toEqual([{ name: 'abc', pageSize: 5, role: 'user' }]);
    expect(await served.send('/order?page_size=')).toEqual([{ pageSize: 20, role: 'user' }]);
    expect(await served.send('/order?page_size=51')).toEqual(['query page_size: must be less than or equal to 50']);
  });

  it("'strip' holds at every depth, by the class of each instance", async () => {
    const line = { qty: 1, wish: 'a', admin: true };
    const [order] = await served.send('/order', json({ role: 'admin', admin: true, lines: [line], extras: [line] }));
    expect(order).toEqual({
      pageSize: 20,
      role: 'user',
      lines: [{ qty: 1, wish: 'a' }],
      extras: new Set([{ qty: 1 }]),
    });
    expect(order.lines[0]).toBeInstanceOf(GiftLine);
    expect(await served.send('/frozen', json(line))).toStrictEqual([instance(Line, { qty: 1 })]);
  });

  it("'strip' spares the field behind a setter, which is not called again", async () =>
    expect(await served.send('/account', json({ name: 'a', isAdmin: true }))).toEqual([
      { stored: 'a!', isAdmin: false },
    ]));

  it("'reject' holds", async () =>
    expect(await served.send('/rejecting', json({ admin: true }))).toEqual([expect.stringMatching(/^body admin: /)]));

  it('what a pipe loaded for a key stays whole', async () =>
    expect(await served.send('/loaded/1', json({ id: 2 }))).toEqual([
      { qty: 1, id: '1' },
      { qty: 1, id: 2 },
    ]));
});
