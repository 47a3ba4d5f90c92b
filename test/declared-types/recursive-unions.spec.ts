import { describe, expect, it } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { toJsonSchema, toStandardSchema } from 'nestjs-method-validation';
import { Like, MoreThan } from 'typeorm';
import { loadSources } from '../support/declared-types.js';
import { serve } from '../handlers/support.js';
import { validatorWith } from './support.js';

const links = Array.from({ length: 1000 }, (_, index) => index);
const project = await loadSources(`
  import { Controller, Get, Query as FromQuery } from '@nestjs/common';
  import { Returns, Validated } from 'nestjs-method-validation';
  import { defineConstraint, Min, NotBlank, Size, Valid } from 'nestjs-method-validation/core';
  import type { DeepPartial, FindOptionsWhere, QueryDeepPartialEntity } from 'typeorm';

  export const asked: string[] = [];
  const Known = defineConstraint({ name: 'Known', isValid: async (name: string) => asked.push(name) > 0 && name !== 'gone' });

  export type Filter = { and: Filter[] } | { or: Filter[] } | { field: string; since?: Date };
  /** Each member looks at all that lies beneath before its own key can fail it. */
  export type Chain = { next?: Chain; left: number } | { next?: Chain; right: number } | { next?: Chain; left: string };
  export type Labels = { [key: string]: string | Labels };
  export class Term { @Known() name: string; not?: Query }
  export type Query = Term | { all: Query[] };

  export class Shelf { id: number; @NotBlank() name: string; built: Date; @Valid(() => Box) boxes: Box[]; label() {} }
  export class Box { @Min(1) id: number; shelf: Shelf }

  ${links.map((n) => `interface Link${n} { n?: number; next?: Link${(n + 1) % links.length}; other?: Link${n} | { end: true } }`).join('\n')}

  const level0 = { n: 1 };
  ${links
    .slice(1, 13)
    .map((n) => `const level${n} = { left: level${n - 1}, right: level${n - 1} };`)
    .join('\n')}
  export class Unnamed { @Valid() top: typeof level12 }

  export class Input {
    @Size({ min: 0 }) note?: string;
    filter?: Filter;
    chain?: Chain;
    labels?: Labels;
    query?: Query;
    update?: QueryDeepPartialEntity<Shelf>;
    patch?: DeepPartial<Shelf>;
    where?: FindOptionsWhere<Shelf> | FindOptionsWhere<Shelf>[];
  }
  export type Numbers = number | Numbers[];
  export type Outline = (Term | Outline)[];
  export type Sum = Date | ['+', Sum, Sum];
  export type Groups = Set<string | Groups>;
  export type Empty = Empty[];
  export class Lists { @Size({ max: 3 }) outline?: Outline; numbers?: Numbers; sum?: Sum; groups?: Groups; empty?: Empty }
  export type Timeline = Map<Date, number | Timeline>;
  export type Formula = number | ['+', Formula, Formula] | ['-', Formula] | Formula[];
  export class Keyed { @Valid() timeline?: Timeline; formula?: Formula }
  export class Counted { @Valid() numbers: Numbers }
  @Controller() @Validated() export class Pages {
    @Get() find(@FromQuery() query: Lists): { query: Lists } { return { query }; }
    @Get('outline') @Returns(Valid()) outline(): Outline { return [[{ name: 'a', secret: 1 } as Term]]; }
  }
  export class Filtered { @Valid() filter: Filter }
  export class Generated { @Valid() first: Link0 }`);

const { Input, Lists, Keyed, Counted, Filtered, Generated, asked, declaredTypes } = project;
const brief = (violations) => violations.map(({ path, code }) => `${path}:${code}`);

function chainOf(length: number, last: object, onRead = () => undefined as unknown) {
  let chain = last;
  for (let level = 1; level < length; level++) {
    const next = chain;
    chain = {
      get next() {
        onRead();
        return next;
      },
      left: 'text',
    };
  }
  return chain;
}

describe.each([true, false])('a recursive union without a tag (compile: %s)', (compile) => {
  async function using(options = {}, type = Input, text = false) {
    const validator = await validatorWith(declaredTypes, { compile, ...options });
    const { validate } = toStandardSchema(type, { validator, text })['~standard'];
    return {
      validator,
      check: async (value) => brief(await validator.validate(value, { type })),
      bind: async (value) => {
        const { issues, value: bound } = (await validate(value)) as any;
        return issues?.map(({ path, code }) => `${path.join('.')}:${code}`) ?? { ...bound };
      },
    };
  }

  it('reports inside the member that the value comes closest to', async () => {
    const { check } = await using();
    expect(await check({ filter: { and: [{ or: [{ field: 'a' }] }, { and: [] }] } })).toEqual([]);
    expect(await check({ filter: { and: [{ or: [{ field: 1 }, { field: 2 }] }] } })).toEqual([
      'filter.and[0].or[0].field:Type',
      'filter.and[0].or[1].field:Type',
    ]);
    expect(await check({ filter: { and: [{}, 'a', []] } })).toEqual([0, 1, 2].map((n) => `filter.and[${n}]:AnyOf`));
  });

  it('takes a later member where the first fails far beneath', async () => {
    const { check } = await using();
    expect(await check({ filter: { and: [{ and: [{ field: 1 }] }], or: [] } })).toEqual([]);
  });

  it('converts JSON and text at any depth', async () => {
    const filter = { or: [{ and: [{ field: 'a', since: '2020-01-02T00:00:00Z' }] }] };
    const since = new Date('2020-01-02T00:00:00Z');
    expect(await (await using()).bind({ filter })).toEqual({ filter: { or: [{ and: [{ field: 'a', since }] }] } });
    expect(await (await using({}, Input, true)).bind({ patch: { boxes: [{ id: '2' }] } })).toEqual({
      patch: { boxes: [{ id: 2 }] },
    });
  });

  it("refuses or strips the keys that the value's member does not have", async () => {
    const filter = { and: [{ field: 'a', or: 5, admin: true }] };
    expect(await (await using({ unknownProperties: 'reject' })).bind({ filter })).toEqual([
      expect.stringMatching(/^filter.and.0.(or|admin|field):/),
      expect.stringMatching(/^filter.and.0.(or|admin|field):/),
    ]);
    expect(await (await using({ unknownProperties: 'strip' })).bind({ filter })).toEqual({
      filter: { and: [{ field: 'a' }] },
    });
  });

  it.each(['keep', 'reject'])('agrees with its JSON Schema under %s', async (unknownProperties) => {
    const { validator, bind } = await using({ unknownProperties }, Filtered);
    const published = new Ajv2020({ strict: false, validateFormats: false }).compile(
      toJsonSchema(Filtered, { validator }),
    );
    const { filter } = fc.letrec((tie) => {
      const list = fc.array(tie('filter'), { maxLength: 2 });
      const field = fc.constantFrom<unknown>('a', 'b', 'c', 1);
      const mixed = fc.record({ and: list, or: list, field }, { requiredKeys: [] });
      const members = [fc.record({ field }), fc.record({ and: list }), fc.record({ or: list }), mixed];
      return { filter: fc.oneof({ maxDepth: 4 }, ...members) };
    });
    const verdicts: boolean[] = [];
    for (const value of fc.sample(filter, { seed: 23, numRuns: 400 })) {
      const input = JSON.parse(JSON.stringify({ filter: value }));
      verdicts.push(!Array.isArray(await bind(input)));
      expect({ input, passes: verdicts.at(-1) }).toEqual({ input, passes: published(input) });
    }
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(50);
    expect(verdicts.filter((passes) => !passes).length).toBeGreaterThan(50);
  });

  it.each([
    ['valid', { right: 1 }, 0],
    ['invalid', { right: 'text' }, 1],
  ])('reads each level of a deep %s value a fixed number of times', async (_, last, violations) => {
    const { check } = await using({ limits: { maxDepth: Infinity } });
    const readsPerLevel = async (length: number) => {
      let reads = 0;
      expect(await check({ chain: chainOf(length, last, () => reads++) })).toHaveLength(violations);
      return Math.round(reads / length);
    };
    expect(await readsPerLevel(3000)).toBe(await readsPerLevel(300));
  });

  it.each(['keep', 'reject', 'strip'])(
    'binds a deep value under %s, or reports its depth',
    async (unknownProperties) => {
      const deep = await using({ unknownProperties, limits: { maxDepth: Infinity } });
      let patch: object = { id: 1 };
      for (let level = 0; level < 1500; level++) patch = { boxes: [{ shelf: patch }] };
      expect(Object.keys(await deep.bind({ patch, chain: chainOf(3000, { right: 1 }) }))).toEqual(['chain', 'patch']);
      const limited = await using({ unknownProperties });
      expect(await limited.bind({ chain: chainOf(300, { right: 1 }) })).toEqual([expect.stringMatching(/:MaxDepth$/)]);
    },
  );

  it('settles cycles and shared objects', async () => {
    const { check, bind } = await using({ unknownProperties: 'strip', limits: { maxDepth: Infinity } });
    const ring: any = { and: [] };
    ring.and.push({ or: [ring] });
    expect(await check({ filter: ring })).toEqual([]);
    const { filter } = await bind({ filter: ring });
    expect(filter.and[0].or[0]).toBe(filter);
    ring.and.push({ field: 1 });
    expect(await check({ filter: ring })).toEqual(['filter.and[1].field:Type']);

    const shelf: any = { name: 'a' };
    shelf.boxes = [{ shelf }];
    expect(Object.keys(await bind({ patch: shelf }))).toEqual(['patch']);
    let shared: object = { field: 'a' };
    for (let level = 0; level < 100; level++) shared = { and: [shared, shared] };
    expect(Object.keys(await bind({ filter: shared }))).toEqual(['filter']);
  });

  it('asks a validator once, for the member that fits', async () => {
    const { check } = await using();
    asked.length = 0;
    const query = { all: [{ name: 'a', not: { name: 'gone' } }, { all: [{ name: 'b' }] }] };
    expect(await check({ query })).toEqual(['query.all[0].not.name:Known']);
    expect(asked.sort()).toEqual(['a', 'b', 'gone']);
  });

  it('enforces a record that holds itself', async () => {
    const { bind } = await using();
    expect(await bind({ labels: { a: { b: 'c' } } })).toEqual({ labels: { a: { b: 'c' } } });
    expect(await bind({ labels: { a: { b: 1 } } })).toEqual(['labels.a.b:AnyOf']);
  });

  describe('a list that holds itself', () => {
    const nested = (depth: number, last: unknown) => Array.from({ length: depth }).reduce((inner) => [inner], last);

    it('is enforced at each level, with the constraints on it and in it', async () => {
      const { check } = await using({}, Lists);
      const outline = [{ name: 'a' }, [[{ name: 'b' }], []]];
      expect(await check({ numbers: [1, [[2], []]], outline, empty: [[], [[]]] })).toEqual([]);
      expect(await check({ numbers: ['a', [1, ['a', null, {}]]], empty: [[1]] })).toEqual([
        'numbers[0]:AnyOf',
        'numbers[1][1][0]:AnyOf',
        'numbers[1][1][1]:NotNull',
        'numbers[1][1][2]:AnyOf',
        'empty[0][0]:Type',
      ]);
      expect(await check({ outline: [[[{ name: 'gone' }]]] })).toEqual(['outline[0][0][0].name:Known']);
      expect(await check({ outline: [[], [], [], []] })).toEqual(['outline:Size']);
    });

    it('is converted, also as a tuple or a Set, and from text', async () => {
      const { bind } = await using({}, Lists);
      const [text, date] = ['2020-01-02T00:00:00Z', new Date('2020-01-02T00:00:00Z')];
      expect(await bind({ sum: ['+', text, ['+', text, text]], groups: ['a', [['b']]] })).toEqual({
        sum: ['+', date, ['+', date, date]],
        groups: new Set(['a', new Set([new Set(['b'])])]),
      });
      expect(await bind({ sum: ['+', text, ['-', text, text]] })).toEqual(['sum.2.0:OneOf']);
      const fromText = await using({ limits: { maxDepth: Infinity } }, Lists, true);
      expect(await fromText.bind({ numbers: ['1', [['2']]] })).toEqual({ numbers: [1, [[2]]] });
      expect(await fromText.bind({ empty: 'a' })).toEqual(['empty.0:Type']);
    });

    it('is converted as a Map, with its keys', async () => {
      const { bind } = await using({}, Keyed);
      const [text, date] = ['2020-01-02T00:00:00Z', new Date('2020-01-02T00:00:00Z')];
      expect(await bind({ timeline: { [text]: { [text]: 1 } } })).toEqual({
        timeline: new Map([[date, new Map([[date, 1]])]]),
      });
      expect(await bind({ timeline: { [text]: { [text]: 'a' } } })).toEqual([expect.stringMatching(/:AnyOf$/)]);
      expect(await bind({ timeline: { soon: 1 } })).toEqual([expect.stringMatching(/:Type$/)]);
    });

    it.each([1, 'a'])('stays linear where several lists compete for a value that ends in %j', async (last) => {
      const { bind } = await using({ unknownProperties: 'strip', limits: { maxDepth: Infinity } }, Keyed);
      const readsPerLevel = async (depth: number) => {
        let reads = 0;
        const counting = { get: (list, key) => (key === '1' && reads++, list[key]) };
        const formula = Array.from({ length: depth }).reduce((inner) => new Proxy(['-', inner], counting), last);
        expect(Array.isArray(await bind({ formula }))).toBe(last === 'a');
        return Math.round(reads / depth);
      };
      expect(await readsPerLevel(400)).toBe(await readsPerLevel(100));
    });

    it('loses or refuses the unknown keys of the objects in it', async () => {
      const outline = [[[{ name: 'a', admin: true }]]];
      const { bind } = await using({ unknownProperties: 'strip' }, Lists);
      expect(await bind({ outline })).toEqual({ outline: [[[{ name: 'a' }]]] });
      const instance = Object.assign(new project.Term(), outline[0][0][0]);
      expect(await bind({ outline: [[[instance]]] })).toEqual({ outline: [[[{ name: 'a' }]]] });
      expect(await (await using({ unknownProperties: 'reject' }, Lists)).bind({ outline })).toEqual([
        'outline.0.0.0.admin:UnknownProperty',
      ]);
    });

    it('needs no stack, settles cycles and shared lists, and obeys maxDepth', async () => {
      const { bind } = await using({ unknownProperties: 'strip', limits: { maxDepth: Infinity } }, Lists);
      expect(Object.keys(await bind({ outline: nested(10_000, { name: 'a' }) }))).toEqual(['outline']);
      expect(await bind({ numbers: nested(10_000, 'a') })).toEqual([expect.stringMatching(/:AnyOf$/)]);
      const ring: unknown[] = [];
      ring.push(ring, ring);
      let shared: unknown[] = [];
      for (let level = 0; level < 100; level++) shared = [shared, shared];
      expect(Object.keys(await bind({ outline: [ring, shared] }))).toEqual(['outline']);

      const limited = await using({ limits: { maxDepth: 5 } }, Lists, true);
      expect(await limited.bind({ numbers: nested(6, '1') })).toEqual({ numbers: nested(6, 1) });
      expect(await limited.bind({ numbers: nested(7, '1') })).toEqual([expect.stringMatching(/:MaxDepth$/)]);
    });

    it('reads each level a fixed number of times', async () => {
      const { bind, check } = await using({ unknownProperties: 'strip', limits: { maxDepth: Infinity } }, Lists);
      const readsPerLevel = async (depth: number) => {
        let reads = 0;
        const counting = { get: (list, key) => (key === '0' && reads++, list[key]) };
        const outline = Array.from({ length: depth }).reduce((inner) => new Proxy([inner], counting), []);
        expect([await check({ outline }), Object.keys(await bind({ outline }))]).toEqual([[], ['outline']]);
        return Math.round(reads / depth);
      };
      expect(await readsPerLevel(900)).toBe(await readsPerLevel(90));
    });

    it('agrees with its JSON Schema', async () => {
      const { validator, check } = await using({}, Counted);
      const published = new Ajv2020({ strict: false }).compile(toJsonSchema(Counted, { validator }));
      for (const numbers of [1, [], [1, [[2]]], 'a', [['a']], [[null]], [[{}]]]) {
        expect([numbers, published({ numbers })]).toEqual([numbers, (await check({ numbers })).length === 0]);
      }
    });
  });

  it("enforces TypeORM's DeepPartial, with the entities' constraints", async () => {
    const { check } = await using({ unknownProperties: 'reject' });
    expect(await check({ patch: { name: 'a', built: new Date(), boxes: [{ shelf: {} }] } })).toEqual([]);
    expect(await check({ patch: { name: ' ', built: {}, boxes: [{ id: 0 }] } })).toEqual([
      'patch.name:NotBlank',
      'patch.built:Type',
      'patch.boxes[0].id:Min',
    ]);
  });

  it('keeps the constraints in QueryDeepPartialEntity, except for raw SQL', async () => {
    const { check } = await using();
    expect(await check({ update: { name: () => 'upper(name)' } })).toEqual([]);
    expect(await check({ update: { name: ' ' } })).toEqual(['update.name:NotBlank']);
  });

  it("enforces FindOptionsWhere, and lets its operators past a column's constraints", async () => {
    const { check } = await using({ unknownProperties: 'reject' });
    expect(await check({ where: [{ name: Like('a%') }, { boxes: { id: MoreThan(0) } }] })).toEqual([]);
    expect(await check({ where: { name: ' ', boxes: { shelf: { id: { $ne: 1 } } } } })).toEqual([
      'where.name:NotBlank',
      'where.boxes.shelf.id:AnyOf',
    ]);
  });
});

it('reads a list that holds itself from a query, and strips it in a result', async () => {
  const options = { declaredTypes, strict: '0.3', unknownProperties: { results: 'strip' } } as const;
  const { app, url } = await serve('Express', { controllers: [project.Pages], options });
  const get = async (path: string) => (await fetch(url + path)).json();
  try {
    expect(await get('/?numbers[0]=1&numbers[1][0]=2')).toEqual({ query: { numbers: [1, [2]] } });
    expect(await get('/?empty=a')).toMatchObject({ errors: [{ path: 'empty[0]', code: 'Type' }] });
    expect(await get('/outline')).toEqual([[{ name: 'a' }]]);
  } finally {
    await app.close();
  }
});

it('builds, binds and describes types that nest by the thousand', async () => {
  const validator = await validatorWith(declaredTypes, { unknownProperties: 'reject' });
  const { validate } = toStandardSchema(Generated, { validator })['~standard'];
  expect(await validate({ first: { other: { next: { n: 'a' } } } })).toMatchObject({
    issues: [{ path: ['first', 'other', 'next', 'n'], code: 'Type' }],
  });
  expect(Object.keys(toJsonSchema(Generated, { validator }).$defs as object)).toContain('Link999');
});

it('does not define an object without a name for each of its thousands of paths', async () => {
  const { $defs } = toJsonSchema(project.Unnamed, { validator: await validatorWith(declaredTypes) });
  expect(Object.keys($defs as object).length).toBeLessThan(50);
});
