import { describe, expect, it } from '@jest/globals';
import {
  createValidator,
  Default,
  DefaultGroupSequence,
  defineConstraint,
  Each,
  IsInteger,
  Min,
  NotBlank,
  NotNull,
  Ordered,
  Returns,
  Sensitive,
  Size,
  toStandardSchema,
  Valid,
} from 'nestjs-method-validation/core';
import { summary } from '../../../../test/support/violations.js';

const Name = defineConstraint({ name: 'Name', message: 'is no name', composedOf: [NotBlank()] });

class Engine {
  @Min(1) power: number;
}

@DefaultGroupSequence([Default, 'Costly'])
@Ordered(['seats', 'doors'])
class Car {
  @Name() @Size({ max: 2, groups: ['Costly'], payload: 1 }) make: string;
  @NotNull() @Valid() engine: Engine;
  @Sensitive() @Each(IsInteger()) pins: number[];
  @Min(1) get seats(): number {
    return 0;
  }
  colour = 'red';

  @Ordered(['from', 'to'])
  @Returns(Valid(() => Engine))
  drive(from: number, @Min(0, { when: () => true }) to: number): unknown {
    return to - from;
  }
}

const validator = createValidator();

describe('validateProperty and validateValue', () => {
  it('check one property, without cascading', async () => {
    const car = Object.assign(new Car(), { make: 'long', engine: { power: 0 }, pins: ['x'] });
    const results = await Promise.all(
      ['make', 'engine', 'pins', 'seats', 'colour'].map((key) => validator.validateProperty(car, key)),
    );
    expect(results.map(summary)).toEqual([['make: Size'], [], ['pins[0]: Type'], ['seats: Min'], []]);
    expect(summary(await validator.validateProperty({}, 'engine', { type: Car }))).toEqual(['engine: NotNull']);
  });

  it('check a value that no object holds yet', async () => {
    expect(summary(await validator.validateValue(Car, 'make', '   '))).toEqual(['make: NotBlank']);
    expect(summary(await validator.validateValue(Car, 'make', '   ', { groups: ['Costly'] }))).toEqual(['make: Size']);
    expect(summary(await validator.validateValue(Car, 'seats', 4))).toEqual([]);
  });

  it('reject a misspelt name', async () => {
    await expect(validator.validateProperty(new Car(), 'mkae')).rejects.toThrow(
      /Car.mkae: no rule names this property/,
    );
    await expect(validator.validateValue(Car, 'mkae', 1)).rejects.toThrow(/Car.mkae/);
  });
});

describe('describe', () => {
  const { properties, constraints, methods, defaultGroupSequence } = validator.describe(Car);

  it('lists properties with their constraints as written', () => {
    expect(Object.keys(properties)).toEqual(['make', 'engine', 'pins', 'seats', 'doors']);
    expect(properties.make).toMatchObject({
      type: 'string',
      cascaded: false,
      constraints: [
        { code: 'Name', message: 'is no name', groups: [Default], constraints: [{ code: 'NotBlank' }] },
        { code: 'Size', params: { max: 2 }, groups: ['Costly'], payload: 1 },
      ],
    });
    expect(properties.engine).toMatchObject({
      cascaded: true,
      cascadesInto: Engine,
      constraints: [{ code: 'NotNull' }],
    });
    expect(properties.pins).toMatchObject({
      sensitive: true,
      constraints: [{ code: 'Each', constraints: [{ params: { expected: 'integer' } }] }],
    });
  });

  it('lists class and method constraints', () => {
    expect([constraints.map(({ code }) => code), defaultGroupSequence]).toEqual([['Ordered'], [Default, 'Costly']]);
    expect(methods).toMatchObject({
      drive: {
        parameters: [{ index: 1, name: 'to', constraints: [{ code: 'Min', conditional: true }] }],
        crossParameter: [{ code: 'Ordered' }],
        returns: { cascadesInto: Engine },
      },
    });
  });

  it('is frozen', () => {
    const [first] = properties.make.constraints;
    expect(
      [properties, properties.make, properties.make.constraints, first, first.params, methods.drive.parameters].every(
        Object.isFrozen,
      ),
    ).toBe(true);
  });
});

describe('a traversable resolver', () => {
  it('is asked whether a property is reachable before it is read, and whether it is cascadable only after a yes', () => {
    const log: string[] = [];
    class Garage {
      @Valid() hidden: Engine;
      @NotNull() @Valid() shallow: Engine;
      @Valid() deep: Engine;
    }
    const garage = new Proxy(
      { hidden: { power: 0 }, shallow: { power: 0 }, deep: { power: 0 } },
      { get: (target, key) => (Object.hasOwn(target, key) && log.push(`read ${String(key)}`), target[key]) },
    );
    const traversableResolver = {
      isReachable: (_owner, key, { path }) => log.push(`reachable ${path}`) > 0 && key !== 'hidden',
      isCascadable: (_owner, key, { path }) => log.push(`cascadable ${path}`) > 0 && key === 'deep',
    };
    expect(summary(createValidator({ traversableResolver }).validateSync(garage, { type: Garage }))).toEqual([
      'deep.power: Min',
    ]);
    expect(log).toEqual([
      'reachable hidden',
      'reachable shallow',
      'read shallow',
      'cascadable shallow',
      'reachable deep',
      'read deep',
      'cascadable deep',
      'reachable deep.power',
    ]);
  });
});

describe('a call with nothing to look into', () => {
  it('is refused instead of passing', async () => {
    class Door {
      @NotNull() key: string;
      open(@NotNull() _key: string) {}
    }
    const refusing = createValidator();
    await expect(refusing.validateParameters(new Door(), 'open', undefined as never)).rejects.toThrow('not an array');
    await expect(refusing.validateProperty(null as never, 'key', { type: Door })).rejects.toThrow('not an object');
  });
});

describe('a list that was cut', () => {
  class Sheet {
    @Each(Min(1)) cells: number[];
  }
  const validator = createValidator({ limits: { maxViolations: 2 } });
  const listsOf = async (cells: number[]) => [
    validator.validateSync({ cells }, { type: Sheet }),
    await validator.validate({ cells }, { type: Sheet }),
    await validator.validateValue(Sheet, 'cells', cells),
    (await toStandardSchema(Sheet, { validator })['~standard'].validate({ cells })).issues!,
  ];

  it('says so, in a property that is not enumerable', async () => {
    for (const list of await listsOf([0, 0, 0]))
      expect([list.truncated, Object.keys(list)]).toEqual([true, ['0', '1']]);
  });

  it('is told from one that just reaches the limit', async () => {
    for (const list of await listsOf([0, 0, 1])) expect([list.truncated, list.length]).toEqual([undefined, 2]);
  });
});
