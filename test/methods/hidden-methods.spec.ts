import { describe, expect, it } from '@jest/globals';
import { Inject, Injectable, Scope } from '@nestjs/common';
import {
  attachValidator,
  createValidator,
  defineConstraint,
  type MethodInvocation,
  Mixin,
  NotBlank,
  Positive,
  Valid,
  Validated,
} from 'nestjs-method-validation';
import { start, thrownBy, violationsOf } from './support.js';

let checks = 0;
const Counted = defineConstraint({ name: 'Counted', isValid: () => ++checks > 0 });

@Validated()
class Base {
  pay(@Positive() @Counted() amount: number) {
    return amount;
  }
}

describe('a field that overrides a constrained method', () => {
  class Replacing extends Base {
    override pay = (amount: number) => amount * 2;
  }
  class Extending extends Base {
    override pay = (amount: number) => super.pay(amount) * 2;
  }

  it.each([Replacing, Extending])('is checked once, also when detached: %p', async (type) => {
    const made = [
      (await start({ providers: [type] }, { strict: true })).get(type),
      attachValidator(new type(), createValidator()),
    ];
    for (const { pay } of made) {
      expect(violationsOf(thrownBy(() => pay(-1)))).toEqual(['amount Positive']);
      checks = 0;
      expect([pay(2), checks]).toEqual([4, 1]);
    }
  });

  it('is reported if the instance is frozen', async () => {
    const providers = [{ provide: Replacing, useValue: Object.freeze(new Replacing()) }];

    await start({ providers });
    await expect(start({ providers }, { strict: true })).rejects.toThrow('Replacing.pay: a frozen function or field');
  });
});

it.each([
  ['each time', false],
  ['once', true],
])('a method is checked behind a getter that binds it %s', async (_how, caches) => {
  const Bound = (_target, key, { value }: PropertyDescriptor): PropertyDescriptor => ({
    configurable: true,
    get() {
      const bound = value.bind(this);
      if (caches) Object.defineProperty(this, key, { value: bound, configurable: true });
      return bound;
    },
  });
  @Validated()
  class Payments {
    rate = 2;
    @Bound pay(@Positive() amount: number) {
      return amount * this.rate;
    }
  }
  for (const payments of [new Payments(), (await start({ providers: [Payments] }, { strict: true })).get(Payments)]) {
    const { pay } = payments;
    expect([pay(1), payments.pay(2)]).toEqual([2, 4]);
    for (const call of [() => pay(0), () => payments.pay(0)])
      expect(violationsOf(thrownBy(call))).toEqual(['amount Positive']);
  }
});

it("a constraint on a setter's parameter is reported, and one on the property is not", async () => {
  @Validated()
  class Pool {
    // tsc drops the parameter decorators of a setter that has none of its own.
    @Reflect.metadata('kept', true) set size(@Positive() _size: number) {}
  }
  @Validated()
  class Settings {
    @Positive() get size() {
      return 1;
    }
    set size(_size: number) {}
  }

  await start({ providers: [Pool] });
  await start({ providers: [Settings] }, { strict: true });
  await expect(start({ providers: [Pool] }, { strict: true })).rejects.toThrow(
    'Pool.size: an assignment is not checked',
  );
});

describe('a provider mixed from a @Validated class', () => {
  class Named {
    @NotBlank() name: string;
  }
  @Validated()
  class Writes {
    save(@Valid() @Counted() user: Named) {
      return user.name;
    }
  }
  class Shouting {
    invoke({ proceed }: MethodInvocation) {
      return `${proceed()}!`;
    }
  }

  it.each([
    [Scope.DEFAULT, true],
    [Scope.DEFAULT, false],
    [Scope.TRANSIENT, false],
    [Scope.REQUEST, false],
  ])('gets the options and the advice, in scope %d, marked itself: %s', async (scope, isMarked) => {
    @Injectable({ scope })
    @(isMarked ? Validated() : () => undefined)
    class Users extends Mixin(Writes) {
      @Inject(Shouting) other: Shouting;
    }
    const options = { unknownProperties: 'reject', advice: [{ use: Shouting }], strict: true } as const;
    const users = await (await start({ providers: [Users, Shouting] }, options)).resolve(Users);

    expect(violationsOf(thrownBy(() => users.save({ name: 'a', admin: true } as Named)))).toEqual([
      'user.admin UnknownProperty',
    ]);
    checks = 0;
    expect([users.save({ name: 'a' }), checks]).toEqual(['a!', 1]);
  });
});

it('a class decorator sees the real parent of a subclass, whose constraints still hold', async () => {
  const { decorate } = Reflect;
  let parent: unknown;
  @((type) => void (parent = Object.getPrototypeOf(type)))
  class Derived extends Base {
    find(@Positive() _id: number) {}
  }

  expect(parent).toBe(Base);
  expect(violationsOf(thrownBy(() => new Derived().find(0)))).toEqual(['_id Positive']);
  expect(Reflect.decorate).toBe(decorate);
});
