import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import * as v from 'nestjs-method-validation/core';
import { summary } from '../../../../test/support/violations.js';

class Product {
  @v.Trim() @v.NotBlank() sku: string;
  @v.From('in stock') @v.IsInteger() @v.Min(0) stock: number = 0;
}

const summaries = (rows: v.ValidatedRow<unknown>[]) => rows.map(({ violations }) => summary(violations));

/** A constraint with a batch validator that refuses 'gone', and the lists that it was asked about. */
function batched(name = 'Known') {
  const batches: unknown[][] = [];
  class Lookup {
    async areValid(values: readonly unknown[]) {
      batches.push([...values]);
      return values.map((value) => value !== 'gone');
    }
  }
  return { batches, Known: v.defineConstraint({ name, validatedBy: Lookup }) };
}

describe('validateEach', () => {
  it('binds each row, and gives its violations with paths that start at the row', async () => {
    const rows = [{ sku: ' a ', 'in stock': '3', extra: 1 }, { sku: '', 'in stock': 'many' }, { sku: 'c' }, null, 'x'];
    const validator = v.createValidator({ unknownProperties: 'strip' });
    const results = await validator.validateEach(rows.values(), { type: Product, text: true });
    expect(summaries(results)).toEqual([[], ['sku: NotBlank', 'in stock: Type'], [], [': NotNull'], [': Type']]);
    expect(results[0].value).toStrictEqual(Object.assign(new Product(), { sku: 'a', stock: 3 }));
    expect(results[2].value.stock).toBe(0);
    expect(await validator.validateEach([], { type: Product })).toEqual([]);
  });

  it('takes groups, partial, locale and data', async () => {
    const Tenant = v.defineConstraint({ name: 'Tenant', isValid: (value, { data }) => value === data });
    class Row {
      @v.NotNull({ groups: ['import'] }) name: string;
      @Tenant({ groups: ['import'], message: 'foreign' }) tenant: string;
    }
    const messages = async (options: object) => {
      const all = { type: Row, groups: ['import'], data: 'a', ...options };
      const results = await v.createValidator().validateEach([{ tenant: 'a' }, { name: '', tenant: 'b' }], all);
      return results.map(({ violations }) => violations.map(({ message }) => message));
    };
    expect(await messages({ locale: 'de' })).toEqual([['muss angegeben werden'], ['foreign']]);
    expect(await messages({ partial: true, data: 'b' })).toEqual([['foreign'], []]);
  });

  it('counts maxViolations and failFast per row', async () => {
    class Row {
      @v.Each(v.Min(1)) cells: number[];
    }
    const rows = [{ cells: [0, 0, 0] }, { cells: [1] }, { cells: [0, 0] }];
    const validator = v.createValidator({ limits: { maxViolations: 2 } });
    const results = await validator.validateEach(rows, { type: Row });
    expect(results.map(({ violations }) => `${violations.length} ${violations.truncated}`)).toEqual([
      '2 true',
      '0 undefined',
      '2 undefined',
    ]);
    expect(summaries(await validator.validateEach(rows, { type: Row, failFast: true }))).toEqual([
      ['cells[0]: Min'],
      [],
      ['cells[0]: Min'],
    ]);
  });

  it('gives a bad row back as it was sent where it did not convert', async () => {
    class Row {
      @v.Trim() @v.ParseJson() @v.IsObject() details: object;
    }
    const [{ value, violations }] = await v.createValidator().validateEach([{ details: ' {' }], { type: Row });
    expect([value.details, summary(violations)]).toEqual([' {', ['details: Type']]);
  });

  it.each([
    ['rows', 'a,b', { type: Product }],
    ['rows', (async function* () {})(), { type: Product }],
    ['options', [], undefined],
    ['type', [], {}],
  ])('refuses bad %s', (name, rows: any, options: any) =>
    expect(v.createValidator().validateEach(rows, options)).rejects.toThrow(
      new RegExp(`${name} is not.*invalid-option`, 's'),
    ),
  );
});

describe('validators under validateEach', () => {
  const Slow = v.defineConstraint({
    name: 'Slow',
    isValid: async (value) => (await Promise.resolve(), value !== 'bad'),
  });
  const many = Array.from({ length: 1000 }, (_, index) => ({ id: index % 10 === 3 ? 'gone' : `${index}` }));

  it.each([
    ['alone', {}, undefined],
    ['after an async validator of an earlier group', {}, v.groupSequence('early', v.Default)],
    ['with a validator that is resolved asynchronously', { resolveValidator: async (token) => new token() }, undefined],
    ['with one seat', { limits: { concurrency: 1 } }, undefined],
  ])('call a batch validator once: %s', async (_, options, sequence) => {
    const { Known, batches } = batched();
    class Row {
      @Slow({ groups: ['early'] }) @Known() id: string;
    }
    const results = await v.createValidator(options).validateEach(many, { type: Row, groups: sequence && [sequence] });
    expect(batches.map(({ length }) => length)).toEqual([1000]);
    expect(summaries(results)).toEqual(many.map(({ id }) => (id === 'gone' ? ['id: Known'] : [])));
  });

  it('ask a batch whose first row has stopped, while another batch has the only seat', async () => {
    const [first, second] = [batched('First'), batched('Second')];
    class Row {
      @first.Known() a: string;
      @second.Known() b: string;
      @v.NotNull() c: string;
    }
    const rows = [
      { a: '1', b: '1' },
      { a: '1', b: 'gone', c: '' },
    ];
    const results = await v
      .createValidator({ limits: { concurrency: 1 } })
      .validateEach(rows, { type: Row, failFast: true });
    expect(summaries(results)).toEqual([['c: NotNull'], ['b: Second']]);
  });

  it('share the limit on concurrency, and the memo', async () => {
    let [running, most, loads] = [0, 0, 0];
    const Counted = v.defineConstraint({
      name: 'Counted',
      async isValid(_, { memo }) {
        most = Math.max(most, ++running);
        await memo('table', async () => loads++);
        return running-- > 0;
      },
    });
    class Row {
      @Counted() id: string;
    }
    await v.createValidator({ limits: { concurrency: 4 } }).validateEach(many, { type: Row });
    expect([most, loads]).toEqual([4, 1]);
  });

  it('end the call with an error, and abort the others', async () => {
    const signals: AbortSignal[] = [];
    const Broken = v.defineConstraint({
      name: 'Broken',
      isValid: (value, { signal }) => (
        signals.push(signal),
        value === '1' ? Promise.reject(new Error('down')) : new Promise(() => undefined)
      ),
    });
    class Row {
      @Broken() id: string;
    }
    await expect(v.createValidator().validateEach(many.slice(0, 2), { type: Row })).rejects.toThrow('down');
    expect(signals.map(({ aborted }) => aborted)).toEqual([true, true]);
    const waiting = v.createValidator({ limits: { timeoutMs: 1 } }).validateEach(many.slice(0, 1), { type: Row });
    await expect(waiting).rejects.toThrow(v.ValidationTimeoutError);
  });

  it('find in each row what a call for that row alone finds, also in an object that rows share', async () => {
    const { Known } = batched();
    const Whole = v.defineConstraint({ name: 'Whole', isValid: async (node: Tree) => node.id !== 'odd' });
    @Whole()
    class Tree {
      @v.IsString() @Known() @Slow() id: string;
      @v.Valid(() => Tree) children?: Tree[];
    }
    const shared = Object.assign(new Tree(), { id: 'gone' });
    const { tree } = fc.letrec((self) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom<unknown>(shared, { id: 'a' }),
        fc.record({
          id: fc.constantFrom<unknown>('a', 'gone', 'bad', 'odd', 5),
          children: fc.array(self('tree'), { maxLength: 3 }),
        }),
      ),
    }));
    const property = fc.asyncProperty(
      fc.array(tree, { maxLength: 30 }),
      fc.constantFrom(1, 16),
      async (rows, concurrency) => {
        const validator = v.createValidator({ limits: { concurrency, maxDepth: 2 } });
        const results = await validator.validateEach(rows, { type: Tree });
        const alone = await Promise.all(results.map(({ value }) => validator.validate(value, { type: Tree })));
        expect(summaries(results)).toEqual(alone.map(summary));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 60 });
  });
});

it('a mock of Validator needs no validateEach', async () => {
  const none = async () => [];
  const mock: v.Validator = {
    ...{ validate: none, validateProperty: none, validateValue: none, validateParameters: none },
    ...{ validateReturnValue: none, validateSync: () => [], setMappings: () => undefined },
    describe: (type) => v.createValidator().describe(type),
  };
  expect([mock, v.createValidator()].map((validator) => validator instanceof v.RowValidator)).toEqual([false, true]);
});
