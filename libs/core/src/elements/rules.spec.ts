import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import {
  Allow,
  Assert,
  createValidator,
  Default,
  IsString,
  mapConstraints,
  Min,
  Mixin,
  NotBlank,
  NotNull,
  Null,
  OmitOf,
  Ordered,
  PartialOf,
  PickOf,
  Rules,
  RulesFor,
  Size,
  Valid,
  type Constraint,
} from 'nestjs-method-validation/core';
import { checkSync, summary } from '../../../../test/support/violations.js';
import { parseRulePath } from './overlay.js';

class Address {
  city: string;
}
class Employee {
  name: string;
  address?: Address;
  boss?: Employee;
}
class Company {
  id: number | null;
  tags: string[];
  staff: Employee[];
  offices: Record<string, Address>;
  founded: Date;
}

function check(value, constraints: Constraint[], emitted: unknown = Object, options = {}) {
  class Holder {}
  Reflect.defineMetadata('design:type', emitted, Holder.prototype, 'v');
  for (const constraint of constraints.toReversed()) constraint(Holder.prototype, 'v');
  const { groups, ...validatorOptions } = options as { groups?: string[] };
  return checkSync({ v: value }, { type: Holder, groups }, validatorOptions);
}

describe('Rules', () => {
  it('reach down paths and into members', () => {
    const rules = Rules<Company>({
      id: Null(),
      'tags[]': [NotBlank(), Size({ max: 2 })],
      'staff[].address.city': NotBlank(),
      'offices[].city': NotBlank(),
    });
    const company = { id: 1, tags: ['abc'], staff: [{ address: {} }, {}, null, { address: 5 }], offices: { main: {} } };
    expect(check(company, [rules])).toEqual([
      'v.id: Null',
      'v.tags[0]: Size',
      'v.staff[0].address.city: NotBlank',
      'v.staff[2]: NotNull',
      'v.staff[3].address: Type',
      'v.offices[main].city: NotBlank',
    ]);
    expect([check('text', [rules]), check({ staff: 1 }, [rules])]).toEqual([['v: Type'], ['v.staff: Type']]);
  });

  it('speak of the members of a declared array', () => {
    expect(check([{}], [Rules<Address>({ city: NotNull() })], Array)).toEqual(['v[0].city: NotNull']);
    expect(check([{}], [Rules<Address[]>({ '[].city': NotNull() })])).toEqual(['v[0].city: NotNull']);
  });

  it("add to the class's constraints beside Valid, and count as known properties", () => {
    class Line {
      @Min(1) qty: number;
    }
    class Order {
      @Valid(() => Line) lines: Line[];
    }
    const order = { lines: [{ qty: 0, note: '', other: 1 }] };
    const rules = Rules({ 'lines[].note': NotBlank() });
    expect(check(order, [rules], Order)).toEqual(['v.lines[0].note: NotBlank']);
    expect(check(order, [Valid(), rules], Order, { unknownProperties: 'reject' })).toEqual([
      'v.lines[0].qty: Min',
      'v.lines[0].note: NotBlank',
      'v.lines[0].other: UnknownProperty',
    ]);
  });

  it('take groups and a condition', () => {
    const grouped = Rules({ id: NotNull() }, { groups: ['A'] });
    expect([check({}, [grouped]), check({}, [grouped], Object, { groups: ['A'] })]).toEqual([[], ['v.id: NotNull']]);
    const conditional = Rules({ id: NotNull() }, { when: (owner: { v: { saved?: true } }) => owner.v.saved === true });
    expect([check({}, [conditional]), check({ saved: true }, [conditional])]).toEqual([[], ['v.id: NotNull']]);
  });

  it('may pass through the recursive property that they stand on', () => {
    class Node {
      @Valid(() => Node) @Rules({ 'parent.name': NotNull() }) parent?: Node;
    }
    expect(checkSync({ parent: { parent: { parent: { name: '' } } } }, { type: Node })).toEqual([
      'parent.parent.name: NotNull',
    ]);
  });

  it('refuse a malformed path, and what is no constraint', () => {
    expect(() => check({}, [Rules({ 'a[0].b': NotNull() })])).toThrow(/the rule path "a\[0\].b" is malformed/);
    expect(() => check({}, [Rules({ a: NotNull as never })])).toThrow(/Call the factory/);
  });

  it('read any path whole or not at all', () => {
    const path = fc.string({ unit: fc.constantFrom('a', 'b', '.', '[', ']', '[]', ' ', '\n') });
    const spell = (steps) => steps.map((step, index) => (index === 0 || step === '[]' ? step : `.${step}`)).join('');
    fc.assert(
      fc.property(path, (text) => spell(parseRulePath(text) ?? [text]) === text),
      { seed: 1, numRuns: 2000 },
    );
  });

  it('are checked by the compiler', () => {
    const misspelt = [
      // @ts-expect-error no such property
      Rules<Company>({ idd: Null() }),
      // @ts-expect-error no such nested property
      Rules<Company>({ 'staff[].address.town': Null() }),
      // @ts-expect-error an array needs []
      Rules<Company>({ 'staff.name': Null() }),
      // @ts-expect-error a Date has no inside
      Rules<Company>({ 'founded.getTime': Null() }),
      // @ts-expect-error no such property
      RulesFor(Employee, { nmae: Null() }),
      // @ts-expect-error no such property
      mapConstraints(Employee, { properties: { nmae: Null() } }),
    ];
    expect([...misspelt, Rules<Company>({ 'staff[].boss.boss.name': Null() })]).toHaveLength(7);
  });
});

describe('RulesFor', () => {
  const employee = (fields = {}) => Object.assign(new Employee(), fields);
  const named = RulesFor(Employee, { name: NotBlank() });

  it('covers every instance that no path rule covers', () => {
    const boss = employee();
    boss.boss = boss;
    const value = {
      staff: [employee({ boss })],
      byId: new Map([[7, employee()]]),
      stranger: { name: '' },
      bytes: new Uint8Array(1),
    };
    expect(check(value, [named, Rules({ 'staff[].address': NotNull() })])).toEqual([
      'v.byId[7].name: NotBlank',
      'v.staff[0].boss.name: NotBlank',
      'v.staff[0].address: NotNull',
    ]);
  });

  it('counts a plain object as the class it is declared to be', () => {
    class Team {
      @Allow() lead: Employee;
    }
    expect(check({ lead: {} }, [named], Team)).toEqual(['v.lead.name: NotBlank']);
  });

  it('stops at the depth limit', () => {
    expect(check({ a: { b: {} } }, [named], Object, { limits: { maxDepth: 2 } })).toEqual(['v.a.b: MaxDepth']);
  });
});

describe('mappings', () => {
  class Account {
    @NotNull() id: number;
    from: number;
    to: number;
    rename(name: string) {
      return name;
    }
  }
  const rules = {
    properties: { from: Min(0) },
    class: Ordered(['from', 'to']),
    methods: { rename: { parameters: [[NotBlank()]], returns: [Size({ max: 1 })] } },
  };
  const account = Object.assign(new (class extends Account {})(), { from: -1, to: -2 });

  it('hold for one validator, and for subclasses', async () => {
    const validator = createValidator({ mappings: [mapConstraints(Account, rules)] });
    expect(summary(validator.validateSync(account))).toEqual(['id: NotNull', 'from: Min', 'to: Ordered']);
    expect(summary(await validator.validateParameters(account, 'rename', ['']))).toEqual(['name: NotBlank']);
    expect(summary(await validator.validateReturnValue(account, 'rename', 'ab'))).toEqual(['<return value>: Size']);
    expect(checkSync(account)).toEqual(['id: NotNull']);
  });

  it('can drop the decorators, and redefine the default', () => {
    const mapping = mapConstraints(Account, {
      properties: { from: Min(0, { groups: ['A'] }) },
      defaultGroupSequence: [Default, 'A'],
      ignoreDecorators: true,
    });
    expect(checkSync(account, {}, { mappings: [mapping] })).toEqual(['from: Min']);
  });

  it('are replaced at once, while a running call finishes on the old ones', async () => {
    const slow = Assert(async () => true);
    const validator = createValidator({
      mappings: [
        mapConstraints(Account, {
          properties: { from: slow, to: Min(0, { groups: ['A'] }) },
          defaultGroupSequence: [Default, 'A'],
          ignoreDecorators: true,
        }),
      ],
    });
    const running = validator.validate(account);
    validator.setMappings([]);
    expect([summary(await running), summary(validator.validateSync(account))]).toEqual([['to: Min'], ['id: NotNull']]);
  });

  it('stay as they were when the new ones are faulty', () => {
    const validator = createValidator({ mappings: [mapConstraints(Account, rules)] });
    expect(() => validator.setMappings([mapConstraints(Account, { methods: { to: { returns: NotNull() } } })])).toThrow(
      /Account.to: there is no such method/,
    );
    expect(validator.validateSync(account)).toHaveLength(3);
  });
});

describe('derived classes', () => {
  class Keyed {
    @NotBlank() key: string;
  }
  @Ordered(['from', 'to'])
  class Span extends Keyed {
    @NotNull() from: number;
    @NotNull() to = 10;
    get length() {
      return this.to - this.from;
    }
  }
  class Named extends Keyed {
    @IsString() name: string;
  }

  it('Mixin joins members and constraints, each once', () => {
    class Both extends Mixin(Span, Named) {}
    const both = Object.assign(new Both(), { from: 11 });
    expect(both.length).toBe(-1);
    expect(checkSync(both)).toEqual(['key: NotBlank', 'name: NotNull', 'to: Ordered']);
    expect(check(both, [Valid()], Named)).toEqual(['v.key: NotBlank', 'v.name: NotNull', 'v.to: Ordered']);
  });

  it('PartialOf makes its properties optional, without defaults', () => {
    class Patch extends PartialOf(Span) {
      @NotNull() reason: string;
    }
    expect(new Patch().to).toBeUndefined();
    expect(checkSync({ from: null, key: 5 }, { type: Patch })).toEqual([
      'key: Type',
      'from: NotNull',
      'reason: NotNull',
    ]);
    expect(checkSync({ from: 2, to: 1, reason: '' }, { type: Patch })).toEqual(['to: Ordered']);
  });

  it('PickOf and OmitOf keep the rules of what they keep', () => {
    const value = { from: 2, to: 1 };
    expect(checkSync(value, { type: PickOf(Span, ['key', 'from']) })).toEqual(['key: NotBlank']);
    expect(checkSync(value, { type: OmitOf(Span, ['key']) })).toEqual(['to: Ordered']);
    expect(checkSync({}, { type: PartialOf(OmitOf(Span, ['key'])) })).toEqual([]);
    expect({ ...new (OmitOf(Span, ['to']))() }).toEqual({});
  });
});

describe('conditional @Rules beside @Valid on a list', () => {
  class Line {
    @Min(1) quantity: number;
  }
  const abroad = { when: (shipment: Shipment) => shipment.abroad };
  class Shipment {
    @Allow() abroad: boolean;
    @Valid(() => Line) @Rules({ tariff: NotBlank() }, abroad) lines?: Line[];
    @Valid(() => Line) @Rules({ '[].tariff': NotBlank() }, abroad) extras?: Set<Line>;
  }
  const verdictOf = (isAbroad: boolean, line: object) =>
    createValidator({ unknownProperties: 'reject' })
      .validateSync({ abroad: isAbroad, lines: [line], extras: new Set([line]) }, { type: Shipment })
      .map(({ path, code }) => `${path} ${code}`);

  it.each([true, false])("share their properties under 'reject' when the condition is %s", (isAbroad) => {
    expect(verdictOf(isAbroad, { quantity: 1, tariff: 'a' })).toEqual([]);
    expect(verdictOf(isAbroad, { quantity: 1, tariff: 'a', free: true })).toEqual([
      'lines[0].free UnknownProperty',
      'extras[0].free UnknownProperty',
    ]);
  });

  it('run only under their condition', () => {
    expect(verdictOf(true, { quantity: 1 })).toEqual(['lines[0].tariff NotBlank', 'extras[0].tariff NotBlank']);
    expect(verdictOf(false, { quantity: 1 })).toEqual([]);
  });
});
