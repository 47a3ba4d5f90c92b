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

  it('keep the keys that one of them names, and no others', () => {
    const { part, list } = outcome(Form, { part: { ...both, at: '2030-01-01' }, list: [both] });
    expect(part).toStrictEqual({ to: both.to, phone: '123', at: new Date('2030-01-01') });
    expect(list).toStrictEqual([{ to: both.to, phone: '123' }]);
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
