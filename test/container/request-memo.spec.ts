import { describe, expect, it } from '@jest/globals';
import { Controller, Get, Inject, Injectable, Param, Scope } from '@nestjs/common';
import { Args, Query, Resolver } from '@nestjs/graphql';
import * as v from 'nestjs-method-validation';
import { firstValueFrom, Observable, Subject } from 'rxjs';
import { start } from '../methods/support.js';
import { serveModule } from '../support/serve-module.js';
import { DRIVERS, serveGraphql } from '../transports/support/graphql.js';
import { RecordingLogger } from '../transports/support/harness.js';

/** Each load gives the next number, so equal numbers mean one load. */
@Injectable()
class Rows {
  loads = 0;
  constructor(readonly memo: v.RequestMemo) {}

  find(id: string) {
    return this.memo.get(id, async () => ++this.loads);
  }
}

@Injectable()
class ExistsValidator {
  readonly seen: [hasRequest: unknown, row: number][] = [];
  constructor(private readonly rows: Rows) {}

  async isValid(id: string, { hasRequest }: v.ConstraintContext) {
    return this.seen.push([hasRequest, await this.rows.find(id)]) > 0;
  }
}
const Exists = v.defineConstraint({ name: 'Exists', validatedBy: ExistsValidator });

@Controller()
@v.Validated()
class Routes {
  private readonly waiting: (() => void)[] = [];
  private readonly items = new Subject<string>();
  constructor(private readonly rows: Rows) {}

  /** Answers once 20 requests are inside. */
  @Get('together/:id')
  async together(@Param('id') @Exists() id: string) {
    const first = await this.rows.find(id);
    await new Promise<void>((go) => this.waiting.push(go) === 20 && this.waiting.forEach((each) => each()));
    return [first, await this.rows.find(id)];
  }

  @Get('forget')
  async forget() {
    const { memo } = this.rows;
    const failed = await memo.get('a', () => Promise.reject(new Error('down'))).catch(() => 'failed');
    const [loaded, kept] = [await this.rows.find('a'), await this.rows.find('a')];
    memo.delete('a');
    return [failed, loaded, kept, await this.rows.find('a'), memo.get('b', () => null), memo.get('b', () => 1)];
  }

  @Get('listen')
  async listen() {
    const own = await this.rows.find('a');
    await firstValueFrom(this.stream());
    return own;
  }

  @Get('emit')
  async emit() {
    while (!this.items.observed) await new Promise(setImmediate);
    const own = await this.rows.find('a');
    this.items.next('a');
    return own;
  }

  @v.Returns(Exists())
  stream(): Observable<string> {
    return this.items;
  }
}

const serve = () =>
  serveModule({ imports: [v.ValidationModule.forRoot()], controllers: [Routes], providers: [Rows, ExistsValidator] });

describe('RequestMemo', () => {
  it('loads once for a validator and the body, and never shares between concurrent requests', async () => {
    const { app, request } = await serve();
    const replies = await Promise.all(Array.from({ length: 20 }, () => request('/together/a')));
    await app.close();
    expect(replies.every(({ body: [first, second] }) => first === second)).toBe(true);
    expect(new Set(replies.map(({ body }) => body[0])).size).toBe(20);
    expect(app.get(Rows).loads).toBe(20);
    expect(app.get(ExistsValidator).seen.map(([hasRequest]) => hasRequest)).toEqual(Array(20).fill(true));
  });

  it('keeps neither a failed load nor a deleted key', async () => {
    const { app, request } = await serve();
    const { body } = await request('/forget');
    await app.close();
    expect(body).toEqual(['failed', 1, 1, 2, null, null]);
  });

  it("gives a stream's validator the values of its own request, and not of the one that emits", async () => {
    const { app, request } = await serve();
    const [listener, emitter] = await Promise.all([request('/listen'), request('/emit')]);
    await app.close();
    expect([listener.body, emitter.body, app.get(ExistsValidator).seen]).toEqual([1, 2, [[true, 1]]]);
  });

  it('loads on every call where there is no request', async () => {
    for (const rows of [(await start({ providers: [Rows] })).get(Rows), new Rows(new v.RequestMemo())]) {
      expect([await rows.find('a'), await rows.find('a')]).toEqual([1, 2]);
    }
  });

  it.each(DRIVERS)('serves all the fields of one operation on %s, even with one context for all', async (driver) => {
    @Resolver()
    class Fields {
      constructor(private readonly rows: Rows) {}
      @Query('row') row(@Args('id') id: string) {
        return this.rows.find(id);
      }
    }
    const shared = {};
    const config = { typeDefs: 'type Query { row(id: String): Int }', context: () => shared };
    const { app, url } = await serveGraphql(driver, config, [Fields, Rows], new RecordingLogger());
    const body = JSON.stringify({ query: '{ a: row(id: "x") b: row(id: "x") }' });
    const ask = async () =>
      (await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body })).json();
    const replies = [await ask(), await ask()];
    await app.close();
    expect(replies).toEqual([{ data: { a: 1, b: 1 } }, { data: { a: 2, b: 2 } }]);
  });
});

describe('the request context is on', () => {
  const HasRequest = v.defineConstraint({ name: 'HasRequest', isValid: (_, { hasRequest }) => hasRequest === true });
  @Controller()
  @v.Validated()
  class Probe {
    @Get(':id') probe(@Param('id') @HasRequest() _id: string) {
      return {};
    }
  }
  @Injectable()
  class ByProperty {
    @Inject() memo: v.RequestMemo;
  }

  it.each<[string, any[], number]>([
    ['not unless RequestMemo is injected', [], 400],
    ['by a property', [ByProperty], 200],
    ['by a factory', [{ provide: 'f', inject: [v.RequestMemo], useFactory: () => 1 }], 200],
    ['by a request-scoped provider', [{ provide: 'r', useClass: Rows, scope: Scope.REQUEST }], 200],
  ])('%s', async (_how, providers, status) => {
    const { app, request } = await serveModule({
      imports: [v.ValidationModule.forRoot()],
      controllers: [Probe],
      providers,
    });
    const reply = await request('/a');
    await app.close();
    expect(reply.status).toBe(status);
  });
});
