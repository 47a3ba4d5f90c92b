import { describe, expect, it, jest } from '@jest/globals';
import {
  AnyOf,
  ConstraintDeclarationError,
  createValidator,
  Default,
  defineConstraint,
  Each,
  Email,
  IsInteger,
  IsString,
  Min,
  Not,
  NotBlank,
  NotNull,
  OneOf,
  Pattern,
  Range,
  Size,
  Uuid,
  Valid,
  ValidateWith,
  ValidationTimeoutError,
  ValidatorFor,
  type Constraint,
  type ValidatorOptions,
} from 'nestjs-method-validation/core';
import { summary } from '../../../../test/support/violations.js';

const tick = () => new Promise((resolve) => setImmediate(resolve));

function holder(...constraints: Constraint[]) {
  class Holder {}
  for (const constraint of constraints.toReversed()) constraint(Holder.prototype, 'v');
  return Holder;
}
const validate = (v, constraints: Constraint[], options?: ValidatorOptions) =>
  createValidator(options).validate({ v }, { type: holder(...constraints) });
const check = async (v, ...constraints: Constraint[]) => summary(await validate(v, constraints));
const inline = (isValid, name = 'Custom') => defineConstraint({ name, isValid })();

describe('defineConstraint', () => {
  it('makes immutable values that carry their attributes, defaults and options', async () => {
    const Prefix = defineConstraint<{ prefix: string; strict?: boolean }>({
      name: 'Prefix',
      message: 'must start with {prefix} ({strict})',
      leading: 'prefix',
      defaults: { strict: false },
      isValid: (value: string, { params }) => value.startsWith(params.prefix),
    });
    const constraint = Prefix('u-', { payload: 'severe' });
    expect([Object.isFrozen(constraint), constraint.code]).toEqual([true, 'Prefix']);
    const [violation] = await validate('x', [constraint]);
    expect({ ...violation }).toEqual({
      code: 'Prefix',
      message: 'must start with u- (false)',
      messageTemplate: 'must start with {prefix} ({strict})',
      params: { prefix: 'u-', strict: false },
      payload: 'severe',
      path: 'v',
      segments: ['v'],
    });
    expect(violation.invalidValue).toBe('x');
  });

  it('calls for null only if asked, and never for a type that it does not accept', async () => {
    const isValid = jest.fn(() => false);
    expect(await check(null, inline(isValid))).toEqual([]);
    expect(await check(5, defineConstraint({ name: 'Text', accepts: ['string'], isValid })())).toEqual(['v: Text']);
    expect(isValid).not.toHaveBeenCalled();
    expect(await check(null, defineConstraint({ name: 'Present', validatesNull: true, isValid })())).toEqual([
      'v: Present',
    ]);
  });

  it.each([
    [{ name: '' }, /no name/],
    [{ name: 'A', defaults: { groups: 1 } }, /"groups" is reserved/],
    [{ name: 'A', validatedBy: undefined }, /validatedBy is undefined/],
  ])('refuses %p', (definition, message) => expect(() => defineConstraint(definition as never)).toThrow(message));

  it('refuses a factory used without parentheses', () => {
    expect(() => (NotNull as any)(class {}.prototype, 'name')).toThrow(/Call it as @NotNull/);
  });
});

describe('the context', () => {
  it('tells a validator where it is', async () => {
    const seen: unknown[] = [];
    const probe = inline(
      (_, { owner, path, groups, locale, now, signal }) =>
        seen.push({ owner, path, groups, locale, now: now(), aborted: signal.aborted }) > 0,
    );
    await validate([1], [Each(probe)], { locale: 'de-AT', clock: () => new Date(5) });
    expect(seen).toEqual([
      { owner: { v: [1] }, path: 'v[0]', groups: [Default], locale: 'de-AT', now: new Date(5), aborted: false },
    ]);
  });

  it('has no request outside Nest', async () => {
    await expect(
      check(
        1,
        inline((_, context) => context.request === 1),
      ),
    ).rejects.toThrow(/requestContext/);
  });

  it('shares a memo within a call, and not between calls', async () => {
    const load = jest.fn(async () => 1);
    const type = holder(Each(inline(async (value, { memo }) => value === (await memo('one', load)))));
    const validator = createValidator();
    expect(summary(await validator.validate({ v: [1, 2, 1] }, { type }))).toEqual(['v[1]: Custom']);
    await validator.validate({ v: [1] }, { type });
    expect(load).toHaveBeenCalledTimes(2);
  });

  it('lets added violations replace the default one, whatever is returned', async () => {
    const violations = await validate({}, [
      inline((_, { addViolation }) => {
        addViolation({ path: 'lines[2].qty', code: 'Stock', params: { left: 3 }, template: 'only {left} left' });
        addViolation({ path: ['a.b', 0], message: 'literal {left} ${1+1}' });
        addViolation({});
        return true;
      }),
    ]);
    expect(violations.map(({ path, segments, code, message }) => [path, segments, code, message])).toEqual([
      ['v.lines[2].qty', ['v', 'lines', 2, 'qty'], 'Stock', 'only 3 left'],
      ['v["a.b"][0]', ['v', 'a.b', 0], 'Custom', 'literal {left} ${1+1}'],
      ['v', ['v'], 'Custom', 'is invalid'],
    ]);
  });
});

describe('validators', () => {
  const asked: unknown[] = [];
  class TakenValidator {
    async isValid(value) {
      asked.push(value);
      return value !== 'taken';
    }
  }

  it('wait for the built-ins of their element, wherever they stand', async () => {
    asked.length = 0;
    expect(await check('', ValidateWith(TakenValidator), NotBlank())).toEqual(['v: NotBlank']);
    expect(await check([''], ValidateWith(TakenValidator), Each(NotBlank()))).toEqual(['v[0]: NotBlank']);
    expect(asked).toEqual([]);
    expect(
      await check(
        'taken',
        ValidateWith(TakenValidator),
        inline(() => false),
        NotBlank(),
      ),
    ).toEqual(['v: Taken', 'v: Custom']);
  });

  it('come from resolveValidator, which may wait', async () => {
    const resolveValidator = jest.fn(async (_token) => new TakenValidator());
    expect(
      summary(await validate(['taken', 'free'], [Each(ValidateWith(Symbol('Free')))], { resolveValidator })),
    ).toEqual(['v[0]: Free']);
    expect(resolveValidator).toHaveBeenCalledTimes(1);
  });

  it('are found by ValidatorFor, if exactly one is marked', async () => {
    const Free = defineConstraint({ name: 'Free' });
    await expect(check('taken', Free())).rejects.toThrow(/has no validator.*ValidatorFor\(Free\)/);
    ValidatorFor(Free)(class First extends TakenValidator {});
    expect(await check('taken', Free())).toEqual(['v: Free']);
    ValidatorFor(Free)(class Second extends TakenValidator {});
    await expect(check('taken', Free())).rejects.toThrow(/several validators: First, Second/);
    expect(() => ValidatorFor(NotNull)(TakenValidator)).toThrow(ConstraintDeclarationError);
  });

  it('are not constructed if they need injection', async () => {
    class Needy {
      constructor(readonly repository: unknown) {}
      isValid() {
        return true;
      }
    }
    await expect(check(1, ValidateWith(class Heir extends Needy {}))).rejects.toThrow(/Heir needs injection/);
    await expect(validate(1, [ValidateWith('token')], { resolveValidator: () => ({}) })).rejects.toThrow(
      /neither isValid nor areValid/,
    );
  });

  it.each([[undefined], [null], [1], ['true'], [Promise.resolve({})]])('may not answer %p', async (result) => {
    await expect(
      check(
        1,
        inline(() => result),
      ),
    ).rejects.toThrow(/Holder.v: @Custom answered with \w+, not a boolean/);
  });

  it('may not be async where the caller cannot wait', async () => {
    const type = holder(inline(() => Promise.reject(new Error('never seen'))));
    expect(() => createValidator().validateSync({ v: 1 }, { type })).toThrow(/is async, but this call cannot wait/);
    await tick();
  });

  it('leave no rejection unhandled where nobody waits for it', async () => {
    const rejections = Array.from({ length: 4 }, () => ({
      then: jest.fn((_, reject: any) => reject(new Error('late'))),
    }));
    const [condition, inSyncCall, ...inBatch] = rejections;
    expect(await check(0, Min(1, { when: () => condition as never }))).toEqual(['v: Min']);
    expect(() => createValidator().validateSync({ v: 1 }, { type: holder(inline(() => inSyncCall)) })).toThrow(/async/);
    const resolveValidator = () => ({ areValid: () => inBatch });
    await expect(validate([1, 2], [Each(ValidateWith('Bulk'))], { resolveValidator })).rejects.toThrow(/not a boolean/);
    await tick();
    expect(rejections.map(({ then }) => then.mock.calls.length)).toEqual([1, 1, 1, 1]);
  });

  it('hand what they throw to the caller, and abort the others', async () => {
    const error = new Error('database is gone');
    for (const failing of [
      () => Promise.reject(error),
      () => {
        throw error;
      },
    ]) {
      let signal: AbortSignal | undefined;
      const waiting = inline(
        (_, context) => new Promise((_resolve, reject) => (signal = context.signal)!.addEventListener('abort', reject)),
      );
      await expect(check(1, waiting, inline(failing))).rejects.toBe(error);
      expect(signal!.aborted).toBe(true);
    }
  });
});

describe('async validators', () => {
  it('report in declaration order, whatever order they finish in', async () => {
    const after = (ticks, name) =>
      inline(async () => {
        for (let i = 0; i < ticks; i++) await tick();
        return false;
      }, name);
    expect(await check(0, after(3, 'A'), Min(1), after(0, 'B'), after(1, 'C'))).toEqual([
      'v: A',
      'v: Min',
      'v: B',
      'v: C',
    ]);
    expect(summary(await validate(0, [after(3, 'A'), after(0, 'B')], { failFast: true }))).toEqual(['v: A']);
  });

  it('run no more at once than the limit', async () => {
    let [running, most] = [0, 0];
    const counting = inline(async (value) => {
      most = Math.max(most, ++running);
      await tick();
      running--;
      return value % 20 !== 0;
    });
    const values = Array.from({ length: 50 }, (_, index) => index);
    expect(summary(await validate(values, [Each(counting)], { limits: { concurrency: 4 } }))).toEqual([
      'v[0]: Custom',
      'v[20]: Custom',
      'v[40]: Custom',
    ]);
    expect(most).toBe(4);
  });

  it('are not started once the run has stopped', async () => {
    const isValid = jest.fn(async () => false);
    await validate(Array(100).fill(1), [Each(inline(isValid))], { failFast: true, limits: { concurrency: 2 } });
    expect(isValid).toHaveBeenCalledTimes(2);
  });

  it('that are alone in a call may use their context, fail or be cut short after they have begun to wait', async () => {
    const late = (use) => inline(async (_, context) => (await tick(), use(context)));
    expect(
      await check(
        1,
        late(({ memo, signal }) => memo('key', () => !signal.aborted)),
      ),
    ).toEqual([]);
    expect(
      await check(
        1,
        late(({ addViolation }) => (addViolation({ path: 'x' }), true)),
      ),
    ).toEqual(['v.x: Custom']);
    await expect(
      check(
        1,
        late(() => Promise.reject(new Error('gone'))),
      ),
    ).rejects.toThrow('gone');

    let context;
    const waiting = inline((_, given) => ((context = given), new Promise(() => undefined)));
    const broken = inline(() => {
      throw new Error('broken');
    });
    await expect(check(1, waiting, broken)).rejects.toThrow('broken');
    expect(context.signal.aborted).toBe(true);
  });

  it('need a timer only if they do not answer at once', async () => {
    const timers = jest.spyOn(globalThis, 'setTimeout');
    await check(
      1,
      inline(async () => true),
    );
    expect(timers).not.toHaveBeenCalled();
    await check(
      1,
      inline(() => tick().then(() => true)),
    );
    expect(timers).toHaveBeenCalledTimes(1);
    timers.mockRestore();
  });

  it('time out, with an aborted signal', async () => {
    let context;
    const hanging = inline((_, given) => ((context = given), new Promise(() => undefined)), 'Hangs');
    const error = await validate(1, [hanging], { limits: { timeoutMs: 5 } }).catch((caught) => caught);
    expect(error).toBeInstanceOf(ValidationTimeoutError);
    expect(error.message).toBe('Validation did not finish within 5 ms; waiting for Hangs');
    expect(context.signal.reason).toBe(error);
  });
});

describe('batch validators', () => {
  const batching = (areValid) => {
    class Line {
      @IsInteger() @ValidateWith('Stock') sku: number;
    }
    return (skus, limits = {}) =>
      validate(
        skus.map((sku) => ({ sku })),
        [Each(Valid(() => Line))],
        { resolveValidator: () => ({ areValid }), limits },
      );
  };

  it('make one query for an order of 1,000 lines', async () => {
    const areValid = jest.fn(async (skus: number[]) => skus.map((sku) => sku % 400 !== 0));
    const skus = Array.from({ length: 1000 }, (_, index) => (index === 5 ? 'x' : index));
    expect(summary(await batching(areValid)(skus))).toEqual([
      'v[0].sku: Stock',
      'v[5].sku: Type',
      'v[400].sku: Stock',
      'v[800].sku: Stock',
    ]);
    expect(areValid.mock.calls.map(([values]) => values.length)).toEqual([999]);
  });

  it('keep their violations in declaration order, around those of a validator that runs after its cascade', async () => {
    class Line {
      @IsInteger() @ValidateWith('Stock') sku: number;
    }
    const Second = defineConstraint({ name: 'Second', isValid: ({ sku }: Line) => sku !== 2 });
    const resolveValidator = () => ({ areValid: (skus: number[]) => skus.map(() => false) });
    const lines = [1, 2, 3].map((sku) => ({ sku }));
    const constraints = [
      Each(
        Second(),
        Valid(() => Line),
      ),
    ];
    expect(summary(await validate(lines, constraints, { resolveValidator }))).toEqual([
      'v[0].sku: Stock',
      'v[1]: Second',
      'v[1].sku: Stock',
      'v[2].sku: Stock',
    ]);
  });

  it('give each value its own path and owner, across gaps and lists', async () => {
    class Line {
      @ValidateWith('Stock') sku?: number;
    }
    const orders = [
      [{ sku: 1 }, { sku: 2 }, {}, { sku: 3 }, { sku: 4 }],
      [{}, {}, {}, {}, {}, { sku: 5 }],
    ];
    const seen: unknown[] = [];
    const areValid = (skus: number[], { items }) => {
      seen.push(...items.map(({ path, owner }) => `${path} ${owner.sku}`));
      return skus.map(() => true);
    };
    await validate(orders, [Each(Each(Valid(() => Line)))], { resolveValidator: () => ({ areValid }) });
    expect(seen).toEqual(['v[0][0].sku 1', 'v[0][1].sku 2', 'v[0][3].sku 3', 'v[0][4].sku 4', 'v[1][5].sku 5']);
  });

  it('may change the list that they are given', async () => {
    const violations = await batching((skus: number[]) => skus.splice(0).map((sku) => sku !== 8))([7, 8, 9]);
    expect(violations.map(({ path, invalidValue }) => [path, invalidValue])).toEqual([['v[1].sku', 8]]);
  });

  it('can word the violation of each value', async () => {
    const violations = await batching(
      (skus, { items }) => (items[1].addViolation({ message: items[1].path }), skus.map(() => true)),
    )([1, 2]);
    expect(violations.map(({ message }) => message)).toEqual(['v[1].sku']);
  });

  it('must answer for every value', async () => {
    await expect(batching(() => [true])([1, 2])).rejects.toThrow(/did not answer for each of its 2 values/);
  });
});

describe('composition', () => {
  const parts = [NotNull(), Range({ min: 1, groups: ['ignored'] })];

  it('reports the parts, with the outer groups, payload and condition', async () => {
    const Id = defineConstraint({ name: 'Id', composedOf: parts });
    const type = holder(Id({ groups: ['A'], payload: 'p', when: (owner) => owner.v !== -1 }));
    const run = (v, groups?) =>
      createValidator()
        .validateSync({ v }, { type, groups })
        .map(({ code, payload }) => [code, payload]);
    expect([run(0, ['A']), run(null, ['A']), run(0), run(-1, ['A'])]).toEqual([
      [['Range', 'p']],
      [['NotNull', 'p']],
      [],
      [],
    ]);
  });

  it('reports one violation if asked, and then asks its own validator only after the parts', async () => {
    const isValid = jest.fn(async (value) => value !== 13);
    const Id = defineConstraint({ name: 'Id', composedOf: parts, reportAsSingleViolation: true });
    const Lucky = defineConstraint({ name: 'Lucky', composedOf: [Id()], reportAsSingleViolation: true, isValid });
    expect([
      await check(null, Id()),
      await check(0, Lucky()),
      await check(13, Lucky()),
      await check(1, Lucky()),
    ]).toEqual([['v: Id'], ['v: Lucky'], ['v: Lucky'], []]);
    expect(isValid.mock.calls.map(([value]) => value)).toEqual([13, 1]);
  });

  it('passes attributes on, and refuses a cycle', async () => {
    const Name = defineConstraint<{ max: number }>({
      name: 'Name',
      composedOf: ({ max }) => [IsString(), Size({ max })],
    });
    const Loop = defineConstraint({ name: 'Loop', composedOf: () => [Loop()] });
    expect(await check('abc', Name({ max: 2 }))).toEqual(['v: Size']);
    await expect(check(1, Loop())).rejects.toThrow(/@Loop is composed of itself/);
  });
});

describe('logic', () => {
  const slow = inline(async (value) => value === 'slow');

  it('AnyOf needs one alternative', async () => {
    const login = AnyOf([Uuid(), slow, [Email(), Size({ max: 6 })]]);
    const results = await Promise.all(['a@b.co', 'slow', null, 'ab@b.co', 5].map((value) => check(value, login)));
    expect(results).toEqual([[], [], [], ['v: AnyOf'], ['v: AnyOf']]);
    expect([
      await check(1, AnyOf([IsString(), IsInteger()])),
      await check(true, AnyOf([IsString(), IsInteger()])),
    ]).toEqual([[], ['v: AnyOf']]);
  });

  it('a failed attempt leaves no trace', async () => {
    class Item {
      @IsString() name: string;
    }
    expect(
      summary(
        await validate(
          {},
          [
            AnyOf([Valid(() => Item), NotNull()]),
            ValidateWith(
              class Never {
                isValid() {
                  return false;
                }
              },
            ),
          ],
          { failFast: true },
        ),
      ),
    ).toEqual(['v: Never']);
  });

  it('Not turns the verdict, but lets no wrong type through', async () => {
    expect([
      await check('root', Not(OneOf(['root']))),
      await check('ann', Not(OneOf(['root']))),
      await check(null, Not(OneOf(['root']))),
    ]).toEqual([['v: Not'], [], []]);
    expect([await check('slow', Not(slow)), await check('fast', Not(slow))]).toEqual([['v: Not'], []]);
    expect(await check(['<'], Not(Pattern(/</)))).toEqual(['v: Not']);
    expect(await check('a'.repeat(20_000_000), Not(Pattern(/^(a|b)*$/)))).toEqual(['v: Not']);
    expect(await check(new Set([1, 2]), Not(Size({ max: 1 })))).toEqual([]);
  });
});
