import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Body, Controller, Get, Inject, Injectable, Post, Query, UsePipes, ValidationPipe } from '@nestjs/common';
import { REQUEST } from '@nestjs/core';
import { AnyOf, IsInteger, IsString, Trim, Valid, Validated } from 'nestjs-method-validation';
import { json, record, serve, type Served } from './support.js';

class Author {
  @IsInteger() id: number;
}
class Tag {
  @IsString() name: string;
}
class Note {
  @Trim() @IsString() text: string;
  @Valid(() => Tag) tags?: Tag[];
  @Valid(() => Author) author?: Author;
  role = undefined;
}

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => change(key, value)));
const pipeOf = (transform) => ({ transform });

@Injectable()
class TenantPipe {
  private readonly user = { tenantId: 7 };
  transform(note) {
    note.tenantId = this.user.tenantId;
    return note;
  }
}
@Injectable()
class QueryPipe {
  constructor(@Inject(REQUEST) private readonly request) {}
  transform(note) {
    return { ...note, ...this.request.query };
  }
}
const scope = { tenantId: 7 };
const pipes = {
  spread: [pipeOf((note) => ({ ...note, tenantId: 7 }))],
  inPlace: [TenantPipe],
  assigned: [pipeOf((note) => Object.assign(note, { tenantId: 7 }))],
  afterInstance: [new ValidationPipe({ transform: true }), TenantPipe],
  computed: [pipeOf((note) => ({ ...note, ...scope }))],
  nested: [pipeOf((note) => ({ ...note, tags: note.tags.map((tag) => ({ ...tag, ...scope })) }))],
  named: [pipeOf((note) => ({ ...note, tags: note.tags.map((tag) => ({ ...tag, tenantId: 7 })) }))],
  looped: [
    pipeOf((note) => {
      Object.assign(note, note.data);
      for (const tag of note.tags) tag.tenantId = 7;
      return note;
    }),
  ],
  overridden: [
    pipeOf((note) => {
      note.tenantId = 7;
      return { ...note, ...note.data };
    }),
  ],
  copying: [pipeOf((note) => ({ ...note, text: note.author.text, author: { ...note.author, text: undefined } }))],
  naming: [pipeOf((note) => ({ ...note, tags: note.tags.map(() => ({ name: JSON.stringify(note.tags) })) }))],
  passing: [pipeOf((note) => ({ ...note, text: Object.keys(note.author).join(), tenantId: 7 }))],
  loading: [pipeOf((note) => ({ ...note, author: Object.assign(new Author(), { id: note.author, hash: 'x' }) }))],
  trimming: [pipeOf((note) => mapValues(note, (key, value) => [key, value.trim()]))],
  renaming: [
    pipeOf((note) => mapValues(note, (key, value) => [{ is_admin: 'isAdmin', r: 'role' }[key] ?? key, value])),
  ],
  unwrapping: [pipeOf((note) => ({ ...note, ...(typeof note.data === 'string' ? JSON.parse(note.data) : note.data) }))],
  defaulting: [pipeOf((note) => ({ ...note, role: note.role ?? 'user' }))],
  reading: [pipeOf((note) => ({ ...note, text: note.legacy, legacy: note.legacy }))],
};

const controllers = Object.entries(pipes).map(([path, own]) => {
  @Controller(path)
  @Validated()
  class Notes {
    @Post() add(@Body(...own) note: Note) {
      return record(note);
    }
  }
  return Notes;
});

@Controller()
@Validated()
class Others {
  @Post('shared') @UsePipes(TenantPipe) shared(@Body() note: Note) {
    return record(note);
  }
  @Get('query') query(@Query(pipes.computed[0]) note: Note) {
    return record(note);
  }
  @Get('written') written(@Query(TenantPipe) note: Note) {
    return record(note);
  }
  @Post('merged') merged(@Body(QueryPipe) note: Note) {
    return record(note);
  }
  @Post('union') union(@Body(TenantPipe) @AnyOf([Valid(() => Author), Valid(() => Tag)]) either: Author | Tag) {
    return record(either);
  }
}

const adding = ['computed', 'spread', 'inPlace', 'assigned', 'afterInstance', 'shared'];

describe.each(['strip', 'reject'] as const)('under %s', (setting) => {
  let served: Served;
  beforeAll(async () => {
    const options = { unknownProperties: { input: setting } };
    served = await serve('Express', { controllers: [...controllers, Others], options });
  });
  afterAll(() => served.app.close());
  const send = (path: string, fields: object = {}) => served.send(`/${path}`, json({ text: ' a ', ...fields }));
  /** What becomes of a request in which the client has an unknown key. */
  const unknown = (key: string, stripped: object) =>
    setting === 'strip' ? [stripped] : expect.arrayContaining([expect.stringMatching(`^body ${key}: `)]);

  it.each(adding)('a key that a pipe added stays, and one of the client does not: %s', async (path) => {
    expect(await send(path)).toEqual([{ text: 'a', tenantId: 7 }]);
    expect(await send(path, { admin: true })).toEqual(unknown('admin', { text: 'a', tenantId: 7 }));
  });

  it.each(adding)("a client can neither choose nor remove the pipe's key: %s", async (path) => {
    for (const tenantId of [7, 8]) {
      expect(await send(path, { tenantId })).toEqual(unknown('tenantId', { text: 'a', tenantId: 7 }));
    }
  });

  it('a key that a pipe added to a query stays', async () =>
    expect(await served.send('/written?text=a')).toEqual([{ text: 'a', tenantId: 7 }]));

  it("a key that a pipe takes from another part of the request is the client's", async () =>
    expect(await send('merged?admin=1')).toEqual(unknown('admin', { text: 'a' })));

  it("a key that the client's data overrides after the pipe has set it is the client's", async () =>
    expect(await send('overridden', { data: { tenantId: 8 } })).toEqual(unknown('tenantId', { text: 'a' })));

  it('keys in brackets are still read', async () =>
    expect(await served.send('/query?text=a&author[id]=3')).toEqual([{ text: 'a', author: { id: 3 }, tenantId: 7 }]));

  it('that holds for nested objects, and beside a union', async () => {
    expect(await send('nested', { tags: [{ name: 'b' }] })).toEqual([
      { text: 'a', tags: [{ name: 'b', tenantId: 7 }] },
    ]);
    expect(await served.send('/union', json({ id: 1 }))).toEqual([{ id: 1, tenantId: 7 }]);
    const mixed = await served.send('/union', json({ id: 1, name: {} }));
    expect(mixed).toEqual(setting === 'strip' ? [{ id: 1, tenantId: 7 }] : [expect.stringMatching(/^body /)]);
  });

  it.each(['named', 'looped'])('a client cannot remove a nested key that the pipe names: %s', async (path) => {
    const tags = [{ name: 'b', tenantId: 7 }];
    for (const tenantId of [7, 8]) {
      const outcome = await send(path, { tags: [{ name: 'b', tenantId }] });
      expect(outcome).toEqual(unknown('tags.0..tenantId', { text: 'a', tags }));
    }
    const text = '{"tenantId":1}';
    expect(await send(path, { text, tags: [{ name: 'b' }] })).toEqual([{ text, tags }]);
  });

  it("a key that a pipe sets in nested objects is still the client's elsewhere", async () => {
    for (const key of ['tenantId', 'tags.tenantId']) {
      expect(await send('looped', { tags: [], data: { [key]: 8 } })).toEqual(
        unknown(`.*${key}.*`, { text: 'a', tags: [] }),
      );
    }
  });

  it('a pipe still gets a nested key that it reads, or that has a rule', async () => {
    const copied = await send('copying', { author: { id: 1, text: 'b' } });
    expect(copied).toEqual([{ text: 'b', author: { id: 1 } }]);
    const passed = await send('passing', { author: { id: 1, tenantId: 8 } });
    expect(passed).toEqual(unknown('author.tenantId', { text: 'id,tenantId', author: { id: 1 }, tenantId: 7 }));
    const tags = [{ name: 'b' }];
    expect(await send('naming', { tags })).toEqual([{ text: 'a', tags: [{ name: JSON.stringify(tags) }] }]);
  });

  it('an instance that a pipe loaded for an id stays whole', async () =>
    expect(await send('loading', { author: 3 })).toEqual([{ text: 'a', author: { id: 3, hash: 'x' } }]));

  it.each([
    ['trimming', { role: ' admin ' }, 'role'],
    ['renaming', { is_admin: true }, 'isAdmin'],
    ['renaming', { r: 'admin' }, 'role'],
    ['unwrapping', { data: { role: 'admin' } }, 'role'],
    ['unwrapping', { data: '{"r\\u006fle":"admin"}' }, 'role'],
    ['defaulting', { role: 'admin' }, 'role'],
    ['reading', { legacy: 'a' }, 'legacy'],
  ])("what a pipe makes of a client's key is still the client's: %s %j", async (path, fields, key) =>
    expect(await send(path, fields)).toEqual(unknown(key, { text: 'a' })),
  );
});
