import { describe, expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation/core';

const { AnyOf, Each, Valid } = v;

function outcome(type, input, options: v.StandardSchemaOptions = {}) {
  const schema = v.toStandardSchema(type, { unknownProperties: 'strip', ...options });
  const { value, issues } = schema['~standard'].validate(input) as any;
  return issues?.map(({ path, code }) => `${path.join('.')} ${code}`) ?? value;
}

class Mail {
  @v.Email() to?: string;
  @v.NotNull() priority: number = 3;
}
class Sms {
  @v.Size({ max: 9 }) phone?: string;
  @v.IsDate({ optional: true }) at?: Date;
}
const both = { to: 'a@example.com', phone: '123', admin: true };
const sms = Object.assign(new Sms(), { phone: '123' });

describe('conditional cascades', () => {
  const byLevel = [
    Valid(() => Mail, { when: (owner) => owner.level === 1 }),
    Valid(() => Sms, { when: (owner) => owner.level === 2 }),
  ] as const;
  class Notice {
    @(byLevel[0]) @(byLevel[1]) target?: object;
    @Each(...byLevel) copies?: object[];
    @v.IsInteger() level: number = 2;
  }

  it('bind by the condition that holds for the bound owner', () => {
    for (const owner of [{}, { level: '2' }]) {
      const { target, copies } = outcome(Notice, { ...owner, target: both, copies: [both] }, { text: true });
      expect([target, ...copies]).toEqual([sms, sms]);
      expect(target).toBeInstanceOf(Sms);
    }
    expect({ ...outcome(Notice, { level: 1, target: both }).target }).toEqual({ to: both.to, priority: 3 });
  });

  it('strip what no class names where no condition holds', () =>
    expect(outcome(Notice, { level: 0, target: both }).target).toStrictEqual({ to: both.to, phone: '123' }));

  it('see finished siblings, and are finished before a setter sees them', () => {
    const isUrgent = (owner) => owner.first.priority === 3;
    class Follow {
      @Valid(() => Mail, { when: (owner) => !isUrgent(owner) }) @Valid(() => Sms, { when: isUrgent }) next: object;
      @Valid() first: Mail;
    }
    class Holder {
      seen;
      get follow() {
        return this.seen;
      }
      @Valid() set follow(follow: Follow) {
        this.seen = structuredClone(follow);
      }
    }
    expect(outcome(Holder, { follow: { next: both, first: {} } }).seen.next).toEqual({ phone: '123' });
    expect(outcome(Follow, { next: {}, first: 5 })).toEqual(['first Type']);
  });

  it('still check a value whose condition reads a key that its class does not name', () => {
    class Loose {
      @Valid(() => Mail, { when: (owner: any) => owner.target.via === 'mail' })
      @Valid(() => Sms, { when: (owner: any) => owner.target.via === 'sms' })
      target: object;
    }
    expect(outcome(Loose, { target: { via: 'sms', phone: '1234567890' } })).toEqual(['target.phone Size']);
  });

  it('bind by the cascade that the groups follow', () => {
    class Draft {
      @Valid(() => Mail, { groups: ['mail'] }) @Valid(() => Sms, { groups: ['sms'] }) target: object;
    }
    expect(outcome(Draft, { target: both }, { groups: ['sms'] }).target).toEqual(sms);
  });
});

describe('alternatives', () => {
  class Form {
    @AnyOf([Valid(() => Mail), Valid(() => Sms), v.IsString()]) part?: unknown;
    @AnyOf([v.IsString(), Valid(() => Sms)]) single?: unknown;
    @AnyOf([Valid(() => Mail), Valid(() => Sms)]) list?: object[];
    @AnyOf([Valid(() => Sms), Each(v.IsBoolean())]) flags?: unknown;
  }

  it('keep the keys of those that pass, and no others', () => {
    const { part, list } = outcome(Form, { part: { ...both, at: '2030-01-01', priority: 1 }, list: [both] });
    expect(part).toStrictEqual({ to: both.to, priority: 1, phone: '123', at: new Date('2030-01-01') });
    expect(list).toStrictEqual([{ phone: '123' }]);
    expect(outcome(Form, { part: both }, { unknownProperties: 'keep' }).part).toStrictEqual(both);
  });

  it('make an instance where only one could take the value', () => {
    expect(outcome(Form, { single: both }).single).toBeInstanceOf(Sms);
    expect({ ...outcome(Form, { single: 'a', part: 'b' }) }).toEqual({ single: 'a', part: 'b' });
  });

  it('leave an object alone that one of them takes as a record', () =>
    expect(outcome(Form, { flags: { admin: true } }).flags).toEqual({ admin: true }));

  it('convert nothing on which they disagree', () => {
    class Note {
      @v.IsString() at: string;
    }
    class Either {
      @AnyOf([Valid(() => Sms), Valid(() => Note)]) part: object;
    }
    expect(outcome(Either, { part: { at: '2030-01-01' } }).part).toEqual({ at: '2030-01-01' });
  });
});

it('a schema promises no default that binding does not fill in', () => {
  class Page {
    @v.NotNull() size: number = 1;
    constructor() {
      Object.seal(this);
    }
  }
  expect(v.toJsonSchema(Page)).toMatchObject({ required: ['size'] });
  expect(outcome(Page, {})).toEqual(['size NotNull']);
});

describe("under 'strip', a union keeps only the keys of the alternatives that passed", () => {
  const Unused = v.defineConstraint({ name: 'Unused', isValid: async (value) => value !== 'taken@example.com' });
  class ByEmail {
    @v.IsString() @v.Email() email: string;
  }
  class ByPhone {
    @v.IsString() phone: string;
  }
  const either = AnyOf([Valid(() => ByEmail), Valid(() => ByPhone)]);
  const mixed = Object.freeze({ phone: '1', email: Object.freeze({ not: null }), admin: true });
  const holding = (...constraints: v.Constraint[]) => {
    class Holder {}
    for (const constraint of constraints) constraint(Holder.prototype, 'who');
    return Holder;
  };
  const kept = (constraint: v.Constraint, who: unknown, options = {}) =>
    outcome(holding(constraint), { who }, options).who;

  it('whichever comes first', () => {
    expect(kept(either, mixed)).toStrictEqual({ phone: '1' });
    expect(kept(either, { email: both.to, phone: { not: null } })).toStrictEqual({ email: both.to });
    expect(kept(either, { email: both.to, phone: '1' })).toStrictEqual({ email: both.to, phone: '1' });
  });

  it("where only the alternatives say 'strip', and not under 'keep'", () => {
    const stripping = AnyOf([ByEmail, ByPhone].map((type) => Valid(() => type, { unknownProperties: 'strip' })));
    expect(kept(stripping, mixed, { unknownProperties: 'keep' })).toStrictEqual({ phone: '1' });
    expect(kept(either, mixed, { unknownProperties: 'keep' })).toStrictEqual(mixed);
  });

  it('in the members of lists', () => {
    expect(kept(Each(either), [mixed])).toStrictEqual([{ phone: '1' }]);
    const lists = AnyOf([Each(Valid(() => ByEmail)), Each(Valid(() => ByPhone))]);
    expect(kept(lists, [mixed, { email: both.to, phone: '2' }])).toStrictEqual([{ phone: '1' }, { phone: '2' }]);
  });

  it('in nested objects and nested unions', () => {
    const [Mailed, Phoned, Any] = [Valid(() => ByEmail), Valid(() => ByPhone), either].map((rule) => holding(rule));
    expect(kept(AnyOf([Valid(() => Mailed), Valid(() => Phoned)]), { who: mixed })).toEqual({ who: { phone: '1' } });
    expect(kept(AnyOf([Valid(() => Mailed), Valid(() => Any)]), { who: mixed })).toEqual({ who: { phone: '1' } });
    const Contact = v.defineConstraint({ name: 'Contact', composedOf: [either], reportAsSingleViolation: true });
    expect(kept(Contact(), mixed)).toStrictEqual({ phone: '1' });
  });

  it('beside an alternative that takes any keys, without changing the input', () => {
    const orRecord = AnyOf([Each(v.IsString()), Valid(() => ByPhone)]);
    expect(kept(orRecord, mixed)).toStrictEqual({ phone: '1' });
    const orSmall = AnyOf([Valid(() => ByPhone), [v.IsObject(), v.Size({ max: 2 })]]);
    expect(kept(orSmall, mixed)).toStrictEqual({ phone: '1' });
    expect(kept(orSmall, { phone: '1', note: 2 })).toStrictEqual({ phone: '1', note: 2 });
  });

  it('with the keys of the rules beside the union', () => {
    const type = holding(either, v.Rules({ admin: v.IsBoolean() }));
    expect(outcome(type, { who: mixed }).who).toStrictEqual({ phone: '1', admin: true });
  });

  it('where an async validator or a later group decides', async () => {
    class Fresh {
      @Unused() @v.Size({ max: 20, groups: ['late'] }) email: string;
    }
    const schema = v.toStandardSchema(holding(AnyOf([Valid(() => Fresh), Valid(() => ByPhone)])), {
      unknownProperties: 'strip',
      groups: [v.groupSequence(v.Default, 'late')],
    });
    const keysFor = async (email: string) =>
      Object.keys(((await schema['~standard'].validate({ who: { phone: '1', email } })) as any).value.who);
    expect(await keysFor('new@example.com')).toEqual(['email', 'phone']);
    expect(await keysFor('taken@example.com')).toEqual(['phone']);
    expect(await keysFor('much.too.long@example.com')).toEqual(['phone']);
  });

  const instanceOf = (fields: object, type: any = class Row {}) => Object.freeze(Object.assign(new type(), fields));

  it('in the copy of an instance, whatever its class, and beside one', async () => {
    for (const type of [undefined, ByEmail, ByPhone]) {
      expect({ ...kept(either, instanceOf(mixed, type)) }).toEqual({ phone: '1' });
    }
    expect(kept(Each(either), [instanceOf(mixed), mixed])).toEqual([{ phone: '1' }, { phone: '1' }]);
    const [Mailed, Phoned] = [ByEmail, ByPhone].map((type) => holding(Valid(() => type)));
    const outer = AnyOf([Valid(() => Mailed), Valid(() => Phoned)]);
    expect(kept(outer, { who: instanceOf(mixed) })).toEqual({ who: { phone: '1' } });

    const type = holding(either);
    const rows = [instanceOf({ who: mixed }, type), { who: instanceOf({ email: both.to, phone: {} }) }];
    const results = await v.createValidator({ unknownProperties: 'strip' }).validateEach(rows, { type });
    expect(results.map(({ value }) => value)).toEqual([{ who: { phone: '1' } }, { who: { email: both.to } }]);
  });

  it('only at the place of the union, if an instance is in two places', () => {
    class Pair {
      @v.Rules({ email: v.IsObject() }) other: object;
    }
    either(Pair.prototype, 'who');
    const shared = instanceOf(mixed);
    expect(outcome(Pair, { who: shared, other: shared })).toEqual({
      who: { phone: '1' },
      other: { email: mixed.email },
    });
  });

  it("also through an instance's getters and toJSON", () => {
    class Contact {
      phone = '1';
      get email() {
        return mixed.email;
      }
    }
    class Document {
      get who() {
        return mixed;
      }
      id = 1;
      toJSON() {
        return { id: 1, who: this.who };
      }
    }
    expect(kept(either, new Contact()).email).toBeUndefined();
    const type = holding(either);
    v.IsInteger()(type.prototype, 'id');
    const copy = outcome(type, new Document());
    expect([copy.who, JSON.stringify(copy)]).toEqual([{ phone: '1' }, '{"id":1,"who":{"phone":"1"}}']);
  });

  it("but the data of a caller's instance stays as it is", () => {
    const type = holding(either);
    const given = Object.assign(new type(), { who: { ...mixed } });
    outcome(type, given);
    expect(given.who).toEqual(mixed);
  });

  it('but validate() changes nothing', () => {
    const who = { ...mixed };
    const validator = v.createValidator({ unknownProperties: 'strip' });
    expect([validator.validateSync({ who }, { type: holding(either) }), who]).toEqual([[], mixed]);
  });
});
