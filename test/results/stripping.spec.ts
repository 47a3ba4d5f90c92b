import { Readable } from 'node:stream';
import { describe, expect, it } from '@jest/globals';
import { Controller, Get, Injectable, Query, Res, Sse, StreamableFile } from '@nestjs/common';
import mongoose from 'mongoose';
import {
  Allow,
  AnyOf,
  type Constraint,
  Each,
  IsInteger,
  IsString,
  Min,
  NotBlank,
  NotNull,
  Returns,
  Rules,
  RulesFor,
  Size,
  SkipValidation,
  Valid,
  Validated,
  type ValidationModuleOptions,
} from 'nestjs-method-validation';
import { lastValueFrom, of, toArray } from 'rxjs';
import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
import { serve } from './support.js';

class UserView {
  @IsInteger() id: number;
  @Allow() name: string;
}
const ada = () => ({ id: 1, name: 'Ada', passwordHash: 'secret' });
const shown = { id: 1, name: 'Ada' };

function deepFreeze<T>(value: T): T {
  if (typeof value !== 'object' || !value || Object.isFrozen(value)) return value;
  Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

describe.each([true, false])('stripping with compile: %s', (compile) => {
  /** What a client gets of a handler that returns `result`. */
  async function sent(result: unknown, constraints: Constraint[], options: ValidationModuleOptions = {}) {
    @Controller()
    @Validated()
    class Results {
      @Get() @Returns(...constraints) async get() {
        return result;
      }
    }
    return (await serve({ controllers: [Results] }, { compile, ...options })).get();
  }

  it('keeps the known properties at any depth, and leaves the object of the method as it was', async () => {
    class Team {
      @NotNull() @Valid() lead: UserView;
      @Valid(() => UserView) members: UserView[];
      @Each(Valid(() => UserView)) byRole: Record<string, UserView>;
      @Each(Each(Valid(() => UserView))) rows: UserView[][];
      @Allow() forgotten: UserView;
      @Valid({ unknownProperties: 'keep' }) whole: UserView;
      @Allow() settings: object;
      @Allow() since: Date;
      @Valid() deputy: UserView;
    }
    const team = deepFreeze({
      lead: ada(),
      members: [ada()],
      byRole: { admin: ada() },
      rows: [[ada()]],
      forgotten: ada(),
      whole: ada(),
      settings: { theme: 'dark' },
      since: new Date(0),
      deputy: null,
      budget: 5,
    });
    expect(await sent(team, [Valid(() => Team)])).toEqual({
      lead: shown,
      members: [shown],
      byRole: { admin: shown },
      rows: [[shown]],
      forgotten: shown,
      whole: ada(),
      settings: { theme: 'dark' },
      since: '1970-01-01T00:00:00.000Z',
      deputy: null,
    });
  });

  it("follows the module's results, or a @Valid, but not the string 'strip'", async () => {
    const view = Valid(() => UserView);
    expect(await sent(ada(), [view], { unknownProperties: 'strip' })).toEqual(ada());
    expect(await sent(ada(), [Valid(() => UserView, { unknownProperties: 'keep' })])).toEqual(ada());
    const stripped = Valid(() => UserView, { unknownProperties: 'strip' });
    expect(await sent(ada(), [stripped], { unknownProperties: 'reject' })).toEqual(shown);
  });

  it("follows a property's 'strip' only once the module or the method has asked for stripping", async () => {
    const Stripped = () => Valid(() => UserView, { unknownProperties: 'strip' });
    class Page {
      @Stripped() items: UserView[];
    }
    class Note {
      @Allow() author: object;
    }
    const page = { items: [ada()], total: 1 };
    expect(await sent(page, [Valid(() => Page)], { unknownProperties: 'keep' })).toEqual(page);
    expect(await sent(page, [Valid(() => Page, { unknownProperties: 'keep' })])).toEqual({ ...page, items: [shown] });
    const byPath = [Valid(() => Note), Rules({ author: [Stripped()] })];
    expect(await sent({ author: ada(), id: 1 }, byPath, { unknownProperties: 'keep' })).toEqual({
      author: shown,
      id: 1,
    });
  });

  it('empties an object in the place of a string that @Allow() leaves unchecked', async () => {
    expect(await sent({ id: 1, name: ada() }, [Valid(() => UserView)])).toEqual({ id: 1, name: {} });
  });

  it('strips an instance of a subclass to the declared class', async () => {
    class Account extends UserView {
      @NotBlank() passwordHash: string;
    }
    const account = Object.assign(new Account(), ada(), { internal: true });
    expect(await sent(account, [Valid(() => UserView)])).toEqual(shown);
    expect(await sent(account, [Valid(() => Object)])).toEqual(ada());
  });

  it('counts the names of path rules as known', async () => {
    const rules = [Valid(() => UserView), Rules({ level: [Min(1)] })];
    expect(await sent({ ...ada(), level: 2 }, rules)).toEqual({ ...shown, level: 2 });
  });

  it('strips a member of a union to the classes that it fits', async () => {
    class Card {
      @NotBlank() last4: string;
    }
    class Invoice {
      @NotBlank() reference: string;
      @Allow() note: string;
    }
    const payments = [
      { kind: 'card', last4: '4242', note: 'secret' },
      { kind: 'invoice', reference: 'A1', note: 'net 30', iban: 'secret' },
    ];
    const tagged = Valid({ discriminator: { property: 'kind', types: { card: Card, invoice: Invoice } } });
    expect(await sent(payments, [Each(tagged)])).toEqual([
      { kind: 'card', last4: '4242' },
      { kind: 'invoice', reference: 'A1', note: 'net 30' },
    ]);
    const either = AnyOf([Valid(() => Card), Valid(() => Invoice), IsString()]);
    expect(await sent([...payments, 'cash'], [Each(either)])).toEqual([
      { last4: '4242' },
      { reference: 'A1', note: 'net 30' },
      'cash',
    ]);
    expect(await sent([{ kind: 'gift', code: 'secret' }], [Each(tagged)], { reportOnly: true })).toEqual([
      { kind: 'gift' },
    ]);
  });

  it('lets conditions and groups pick among several @Valid', async () => {
    class Full extends UserView {
      @Allow() passwordHash: string;
    }
    class Entry {
      @Allow() isOwn: boolean;
      @Valid(() => Full, { when: (entry: Entry) => entry.isOwn })
      @Valid(() => UserView, { when: (entry: Entry) => !entry.isOwn })
      user: object;
    }
    const entries = [true, false].map((isOwn) => ({ isOwn, user: { ...ada(), other: 1 } }));
    expect((await sent(entries, [Each(Valid(() => Entry))])).map(({ user }) => user)).toEqual([ada(), shown]);

    @Controller()
    @Validated({ groups: ([role]) => [role as string] })
    class Users {
      @Get()
      @Returns(Valid(() => Full, { groups: ['admin'] }), Valid(() => UserView, { groups: ['guest'] }))
      get(@Query('role') @IsString() _role: string) {
        return ada();
      }
    }
    const { get } = await serve({ controllers: [Users] }, { compile });
    expect([await get('/?role=admin'), await get('/?role=guest')]).toEqual([ada(), shown]);
    expect(await get('/?role=other')).toEqual({});
    expect(await sent(ada(), [Valid(() => UserView, { groups: ['other'] })])).toEqual(shown);
  });

  it('strips recursive classes, and cuts a cycle that the view does not follow', async () => {
    class Node {
      @IsInteger() id: number;
      @Valid(() => Node) children: Node[];
    }
    const root: any = { id: 1, secret: 1, children: [] };
    const child = { id: 2, parent: root, children: [] };
    root.children.push(child, child);
    const leaf = { id: 2, children: [] };
    expect(await sent(root, [Valid(() => Node)])).toEqual({ id: 1, children: [leaf, leaf] });
  });

  it.each<ValidationModuleOptions>([
    { reportOnly: true },
    { reportOnly: 'results' },
    { validateReturnValues: false },
    { enabled: false },
  ])('goes on under %j, also for a value of another shape', async (options) => {
    expect(await sent({ ...ada(), id: 'one' }, [Valid(() => UserView)], options)).toEqual({ id: 'one', name: 'Ada' });
    expect(await sent([ada()], [Valid(() => UserView)], options)).toEqual([shown]);
    expect(await sent({ id: ada() }, [Valid(() => UserView)], options)).toEqual({ id: {} });
  });

  it('does not take one object for a record of objects, where no check refuses it', async () => {
    const unchecked = (result, member) => sent(result, [Each(member)], { enabled: false });
    const view = Valid(() => UserView);
    for (const member of [view, Each(view), AnyOf([view, Each(view)])])
      expect(await unchecked(ada(), member)).toEqual(shown);
    for (const result of [{ codes: ['secret'] }, { since: new Date(0) }, { toJSON: () => ({ token: 'secret' }) }])
      expect(await unchecked(result, view)).toEqual({});
    expect(await unchecked({ a: ada(), b: null, c: [ada()] }, view)).toEqual({ a: shown, b: null, c: [shown] });
    expect(await unchecked({ a: ada(), b: 'b' }, AnyOf([view, IsString()]))).toEqual({ a: shown, b: 'b' });
  });

  it("strips under a 'reject' that no check enforces", async () => {
    class Team {
      @Valid({ unknownProperties: 'reject' }) lead: UserView;
    }
    const team = { lead: ada() };
    expect(await sent(team, [Valid(() => Team)], { validateReturnValues: false })).toEqual({ lead: shown });
    expect(await sent(team, [Valid(() => Team)])).toMatchObject({ statusCode: 500 });
  });

  it('checks the result before it strips it', async () => {
    expect(await sent({ ...ada(), id: 'one' }, [Valid(() => UserView)])).toMatchObject({ statusCode: 500 });
  });

  it('lets out nothing that was hidden', async () => {
    class View extends UserView {
      @Allow() email: string;
    }
    class WithGetter {
      id = 1;
      get email() {
        return 'secret';
      }
    }
    class WithToJson {
      id = 1;
      email = 'secret';
      first = 'Ada';
      toJSON() {
        return { id: this.id, name: this.first, token: 'secret' };
      }
    }
    class WithPrivateState {
      #id = 1;
      get id() {
        return this.#id;
      }
      toJSON() {
        return { id: this.#id, token: 'secret' };
      }
    }
    const results = [
      Object.defineProperty({ id: 1 }, 'email', { value: 'secret' }),
      Object.assign(Object.create(Object.create({ email: 'secret' })), { id: 1 }),
      new WithGetter(),
      new WithPrivateState(),
      { id: 1, email: 'secret', toJSON: () => ({ id: 1, token: 'secret' }) },
      new WithToJson(),
    ];
    expect(await sent(results, [Each(Valid(() => View))])).toEqual([...Array(5).fill({ id: 1 }), shown]);
  });

  it('strips TypeORM entities and their relations', async () => {
    @Entity()
    class Author {
      @PrimaryGeneratedColumn() id: number;
      @Column() name: string;
      @Column() passwordHash: string;
      @OneToMany(() => Book, (book) => book.author) books: object[];
    }
    @Entity()
    class Book {
      @PrimaryGeneratedColumn() id: number;
      @Column() cost: number;
      @ManyToOne(() => Author, (author) => author.books, { cascade: true }) author: Author;
    }
    class BookView {
      @IsInteger() id: number;
      @Valid() author: UserView;
    }
    const database = await new DataSource({ type: 'sqljs', entities: [Author, Book], synchronize: true }).initialize();
    const { id: _, ...author } = ada();
    await database.manager.save(Book, { cost: 3, author });
    const books = await database.manager.find(Book, { relations: { author: { books: true } } });
    await database.destroy();
    expect(await sent(books, [Each(Valid(() => BookView))])).toEqual([{ id: 1, author: shown }]);
    expect(books[0].author.passwordHash).toBe('secret');
  });

  it('strips Mongoose documents, after their own toJSON', async () => {
    const pet = new mongoose.Schema({ name: String, chip: String });
    const schema = new mongoose.Schema(
      { name: String, email: String, passwordHash: String, pets: [pet], byRoom: { type: Map, of: pet } },
      { toJSON: { transform: (_, { email: _email, ...rest }) => rest } },
    );
    class PetView {
      @NotBlank() name: string;
    }
    class OwnerView {
      @NotNull() _id: unknown;
      @NotBlank() name: string;
      @Allow() email: string;
      @Valid(() => PetView) pets: PetView[];
      @Each(Valid(() => PetView)) byRoom: Record<string, PetView>;
    }
    const rex = { name: 'Rex', chip: 'secret' };
    const Owner = new mongoose.Mongoose().model('Owner', schema);
    const owner = new Owner({
      name: 'Ada',
      email: 'secret',
      passwordHash: 'secret',
      pets: [rex],
      byRoom: { hall: rex },
    });
    expect(await sent(owner, [Valid(() => OwnerView)])).toEqual({
      _id: String(owner._id),
      name: 'Ada',
      pets: [{ name: 'Rex' }],
      byRoom: { hall: { name: 'Rex' } },
    });
  });
});

describe('a handler', () => {
  class Tick {
    @Valid() data: UserView;
  }

  @Controller()
  @Validated()
  class Users {
    @Get('last') @Returns(Valid(() => UserView)) last() {
      return of(ada(), ada());
    }
    @Sse('events') @Returns(Valid(() => Tick)) events() {
      return of({ data: ada() }, { data: ada() });
    }
    @Get('rows') @Returns(Valid(() => UserView)) async *rows() {
      yield ada();
      yield ada();
    }
    @Get('bare') @Valid() bare(): UserView {
      return ada();
    }
    @Get('shapeless') async shapeless() {
      return [ada()];
    }
    @Get('allowed') @Returns(Allow()) allowed(): UserView {
      return ada();
    }
    @Get('own') own(@Res() response: any) {
      return response.json(shown);
    }
    @Get('file') file() {
      return new StreamableFile(Buffer.from('1'));
    }
  }

  it('has each item of its stream stripped', async () => {
    const { app, get } = await serve({ controllers: [Users] });
    expect([await get('/last'), await get('/bare')]).toEqual([shown, shown]);
    for (const path of ['/events', '/rows']) {
      const text = await (await fetch((await app.getUrl()) + path)).text();
      expect(text.match(/\{.*?\}/g)).toEqual([JSON.stringify(shown), JSON.stringify(shown)]);
    }
  });

  it('gives its whole result to a caller in the application', async () => {
    const users = (await serve({ controllers: [Users] })).app.get(Users);
    expect([users.bare(), ...(await lastValueFrom(users.last().pipe(toArray())))]).toEqual([ada(), ada(), ada()]);
  });

  it('is logged once if it sends an object that has no shape', async () => {
    const { get, logger } = await serve({ controllers: [Users] });
    expect(await get('/allowed')).toEqual(ada());
    for (const path of ['/file', '/own', '/shapeless', '/shapeless']) await get(path);
    expect(logger.lines).toEqual([expect.stringContaining('Users.shapeless returned an object that was not stripped')]);
  });

  it('is logged wherever in a list or a stream the object is', async () => {
    async function* items(...all: unknown[]) {
      yield* all;
    }
    const logged = {
      late: () => [null, ada()],
      counted: () => [[ada()], 1],
      set: () => new Set([ada()]),
      generated: () => items('start', ada()),
      cursor: () => Readable.from([ada()]),
      web: () => Readable.toWeb(Readable.from([ada()])),
    };
    const quiet = {
      scalars: () => [1, [new Date(0)], new mongoose.Types.ObjectId('0'.repeat(24))],
      text: () => items('a', 'b'),
      bytes: () => Readable.from(['a', 'b'], { objectMode: false }),
    };
    for (const [name, result] of Object.entries({ ...logged, ...quiet })) {
      @Controller()
      @Validated()
      class Rows {
        @Get() all() {
          return result();
        }
      }
      const { app, logger } = await serve({ controllers: [Rows] });
      const text = async () => (await fetch(await app.getUrl())).text();
      expect(await text()).toBe(await text());
      if (name in logged && name !== 'set') expect(await text()).toContain('secret');
      const lines = name in logged ? [expect.stringMatching(/Rows.all returned .* not stripped/)] : [];
      expect({ name, lines: logger.lines }).toEqual({ name, lines });
    }
  });

  it('is logged once for each property that goes out whole, unless that says keep', async () => {
    class Entity {}
    class Team {
      @Allow() members: UserView[];
      @Size({ max: 9 }) guests: UserView[];
      @Allow() lead: UserView | string;
      @Allow() owner: Entity;
      @Each(NotNull()) rows: object[];
      @RulesFor(UserView, { id: Min(1) }) ruled: object;
      @Allow() tags: string[];
      @Valid(() => Object, { unknownProperties: 'keep' }) settings: object;
    }
    const [one, many] = [ada(), [ada()]];
    const team = {
      members: many,
      guests: many,
      lead: one,
      owner: one,
      rows: many,
      ruled: one,
      tags: ['a'],
      settings: one,
    };
    @Controller()
    @Validated()
    class Teams {
      @Get() @Returns(Each(Valid(() => Team))) all() {
        return [team, team];
      }
    }
    const { get, logger } = await serve({ controllers: [Teams] });
    expect([...(await get()), ...(await get())]).toEqual(Array(4).fill(team));
    expect(logger.lines).toEqual(
      ['members', 'guests', 'lead', 'owner', 'rows[]', 'ruled'].map((key) =>
        expect.stringContaining(
          `Teams.all returned an object that was not stripped, since nothing declares the properties of Team.${key}.`,
        ),
      ),
    );
  });

  it('is logged if its shape does not describe the object, or if it is not validated', async () => {
    @Controller()
    class Loose {
      @Get('unknown') @Validated() @Returns(Valid(() => Object)) unknown() {
        return ada();
      }
      @Get('kept') @Validated() @Returns(Valid(() => UserView, { unknownProperties: 'keep' })) kept() {
        return ada();
      }
    }
    @Controller()
    class Plain {
      @Get('plain') async plain() {
        return ada();
      }
      @Get('skipped') @SkipValidation() skipped() {
        return ada();
      }
    }
    const { get, logger } = await serve({ controllers: [Loose, Plain] });
    for (const path of ['/unknown', '/kept', '/plain', '/plain', '/skipped']) expect(await get(path)).toEqual(ada());
    expect(logger.lines).toEqual([
      expect.stringContaining('Loose.unknown returned an object that was not stripped, since nothing declares'),
      expect.stringContaining('Plain.plain returned an object that was not stripped, since it is not validated'),
    ]);
  });
});

describe("'strip' where nothing can be stripped", () => {
  const Stripped = () => Valid(() => UserView, { unknownProperties: 'strip' });

  @Injectable()
  @Validated()
  class Accounts {
    save(@Stripped() _user: UserView) {}
    @Returns(Stripped()) load() {}
  }
  @Controller()
  @Validated()
  class Raw {
    @Get('own') @Returns(Stripped()) own(@Res() _response: object) {}
    @Get('unbound') @Validated({ bind: false }) unbound(@Query() @Stripped() _user: UserView) {}
    @Get() @Returns(Stripped()) fine(@Query() @Stripped() _user: UserView, @Res({ passthrough: true }) _: object) {}
  }
  const metadata = { providers: [Accounts], controllers: [Raw] };

  it("stops an application under strict: '0.3'", async () => {
    const { problems } = await serve(metadata).catch((error) => error);
    expect(problems.map(({ code, location }) => `${code} ${location}`).sort()).toEqual([
      'nothing-to-strip Accounts.load (return value)',
      'nothing-to-strip Accounts.save(_user)',
      'nothing-to-strip Raw.own (return value)',
      'nothing-to-strip Raw.unbound(_user)',
    ]);
  });

  it('is only logged under strict: true', async () => {
    expect((await serve(metadata, { strict: true })).logger.lines.join()).toContain('nothing-to-strip');
  });
});
