import { afterAll, beforeAll, describe, expect, it, jest } from '@jest/globals';
import { Logger } from '@nestjs/common';
import * as v from 'nestjs-method-validation';
import { json, serve, type Served } from '../handlers/support.js';
import { loadSources } from '../support/declared-types.js';
import { refusals, start, validatorWith } from './support.js';

const project = await loadSources(`
  import { Body, Controller, Injectable, Post } from '@nestjs/common';
  import * as v from 'nestjs-method-validation';

  export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
  export class View { id: number; @v.Email() email: string }
  export class Envelope { @v.Valid() payload: Json; @v.Valid() bytes?: Buffer; @v.Valid() link?: URL }
  class Hidden { id: number }

  @Injectable() @v.Validated() export class Store {
    @v.NotNull() async direct(row: View): Promise<View> { return row; }
    @v.Returns(v.NotNull()) async promised(row: View): Promise<View> { return row; }
    @v.Valid() async bare(rows: View[]): Promise<View[]> { return rows; }
    @v.NotNull() unenforceable(row: unknown): Hidden { return row as Hidden; }
    @v.Ordered(['from', 'to']) between(from: number, to: number): number { return 'no number' as never; }
    bytes(@v.Valid() data: Buffer) {}
    json(@v.Valid() data: Json) {}
    generic<T>(@v.Valid() data: T) {}
  }
  @Controller() @v.Validated() export class Api {
    @Post() add(@Body() envelope: Envelope) { return envelope; }
  }

  export const Known = v.defineConstraint({ name: 'Known', message: 'is unknown', isValid: async () => true });
  export class Slow { @Known() id: number }
  export class Misgrouped { @v.NotNull({ groups: ['default'] }) id: number }
  @Injectable() @v.Validated() export class Older {
    @v.NotNull() slow(row: Slow): Slow { return row; }
    @v.NotNull() async misgrouped(row: Misgrouped): Promise<Misgrouped> { return row; }
    @v.NotNull() async sound(row: Slow): Promise<Slow> { return row; }
  }
  @Injectable() @v.Validated() export class Promised {
    @v.Returns(v.NotNull()) slow(row: Slow): Slow { return row; }
  }

  export class Line { @v.Positive() quantity: number }
  export class Message { id: string; lines: Line[] }
  export class Reached { @v.Valid() id: string; lines: Line[] }

  @v.Ordered(['from', 'untill' as never]) export class Stay { from: number; until: number }
  @v.FieldsMatch(['password', 'repeeted' as never]) export class SignUp { password: string; repeated: string }
  @v.Ordered(['from', 'middle', 'end' as never]) export class Span {
    from: number;
    get middle() { return this.from; }
    @v.Allow() private end: number;
  }
`);
const { declaredTypes, View, Envelope, Line, Message } = project;

let served: Served;
let store: any;
beforeAll(async () => {
  const options = { declaredTypes, strict: '0.3', unknownProperties: 'reject' } as const;
  served = await serve('Express', { controllers: [project.Api], providers: [project.Store], options });
  store = served.app.get(project.Store);
});
afterAll(() => served.app.close());

describe('a constraint straight on a method', () => {
  const wrong = { id: 'x', email: 'nope' };

  it("gets the result's type, as @Returns does", async () => {
    const expected = ['<return value>.id:Type', '<return value>.email:Email'];
    expect(await refusals(() => store.promised(wrong))).toEqual(expected);
    expect(await refusals(() => store.direct(wrong))).toEqual(expected);
    expect(await refusals(() => store.bare([{ ...wrong, id: 1 }]))).toEqual(['<return value>[0].email:Email']);
    expect(await refusals(() => store.direct({ id: 1, email: 'a@example.com' }))).toEqual([]);
  });

  it('runs alone where that type cannot be enforced', async () => {
    expect(await refusals(() => store.unenforceable(wrong))).toEqual([]);
    expect(await refusals(() => store.unenforceable(null))).toEqual(['<return value>:NotNull']);
  });

  it('runs alone, with a warning since 0.3, where that type would stop the application', async () => {
    const older = (await start({ declaredTypes }, { providers: [project.Older] })).get(project.Older);
    for (const name of ['slow', 'misgrouped']) {
      expect(await refusals(() => older[name](wrong))).toEqual([]);
      expect(await refusals(() => older[name](null))).toEqual(['<return value>:NotNull']);
    }
    expect(await refusals(() => older.sound(wrong))).toEqual(['<return value>.id:Type']);

    const problemsOf = (type, strict) =>
      start({ declaredTypes, strict }, { providers: [type] }).catch((error) =>
        error.problems.map(({ location, code }) => `${location} ${code}`),
      );
    expect(await problemsOf(project.Older, '0.3')).toEqual([
      'Older.slow untyped-result',
      'Older.misgrouped untyped-result',
    ]);
    expect(await problemsOf(project.Promised, true)).toEqual(['Promised.slow cannot-wait']);
  });

  it('leaves the result unchecked if it is about the arguments', async () => {
    expect(await refusals(() => store.between(1, 2))).toEqual([]);
  });
});

describe('@Valid() without an argument', () => {
  const view = Object.assign(new View(), { id: 1, email: 'nope' });

  it('enforces a Buffer', async () => {
    expect(await refusals(() => store.bytes(Buffer.from('a')))).toEqual([]);
    expect(await refusals(() => store.bytes({ length: 1 }))).toEqual(['data:Type']);
    expect(await served.send('/', json({ payload: 1, bytes: {} }))).toEqual([expect.stringContaining('body bytes:')]);
  });

  it.each([[1], ['a'], [null], [[1, [2]]], [{ a: { b: true } }]])(
    'lets %j through as JSON or as T',
    async (payload) => {
      expect(await refusals(() => store.json(payload))).toEqual([]);
      expect(await refusals(() => store.generic(payload))).toEqual([]);
      expect(await (await served.request('/', json({ payload }))).json()).toEqual({ payload });
    },
  );

  it("checks a T by the rules of the value's own class", async () => {
    expect(await refusals(() => store.generic(view))).toEqual(['data.email:Email']);
    expect(await refusals(() => store.generic([1, view]))).toEqual(['data[1].email:Email']);
    expect(await refusals(() => store.generic(new Date()))).toEqual([]);
  });

  it("runs a mapping's rules on a library's class", async () => {
    const mappings = [v.mapConstraints<any>(URL, { properties: { protocol: v.OneOf(['https:']) } })];
    const validator = await validatorWith(declaredTypes, { mappings });
    const violations = validator.validateSync({ payload: 1, link: new URL('ftp://example.com') }, { type: Envelope });
    expect(violations.map(({ path }) => path)).toEqual(['link.protocol']);
  });

  it('says nothing of JSON in a schema', () => {
    const { properties } = v.toJsonSchema(Envelope, { validator: served.app.get(v.Validator) }) as any;
    expect(properties.payload).toEqual({});
  });
});

describe('a class that the table lacks', () => {
  const message = { id: 3, lines: [{ quantity: -1 }] };

  it("is refused under strict: '0.3', at every call", () => {
    const validator = served.app.get(v.Validator);
    const schema = v.toStandardSchema(Message, { validator })['~standard'];
    for (let call = 0; call < 2; call++) {
      expect(() => validator.validateSync(message, { type: Message })).toThrow(/^Message: .*\[missing-types\]$/);
      expect(() => schema.validate(message)).toThrow('[missing-types]');
    }
  });

  it('is logged once under strict: true', async () => {
    const validator = await validatorWith(declaredTypes);
    const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation(() => undefined);
    for (const partial of [false, true])
      expect(validator.validateSync(message, { type: Message, partial })).toEqual([]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('[missing-types]')]]);
    warn.mockRestore();
  });

  it('is enforced once the remedy is applied, or where it is made of classes that the table has', () => {
    const validator = served.app.get(v.Validator);
    const paths = (value, type) => validator.validateSync(value, { type }).map(({ path }) => path);
    expect(paths(message, project.Reached)).toEqual(['id', 'lines[0].quantity']);
    expect(paths({ quantity: 'x' }, v.PartialOf(Line))).toEqual(['quantity']);
  });
});

describe('a field that a rule across fields names', () => {
  const describing = (type) => () => served.app.get(v.Validator).describe(type);

  it.each([
    ['Stay', 'Stay: @Ordered names "untill", which is not a property of the class. Use one of from, until,'],
    ['SignUp', 'SignUp: @FieldsMatch names "repeeted"'],
  ])('is a warning since 0.3 if it is misspelt, as in %s', async (name, text) => {
    expect(describing(project[name])).toThrow(text);
    expect(describing(project[name])).toThrow('[unknown-field]');
    expect((await validatorWith(declaredTypes)).describe(project[name])).toBeDefined();
  });

  it('may be a getter, or a private property that has @Allow()', () => {
    expect(describing(project.Span)).not.toThrow();
  });
});
