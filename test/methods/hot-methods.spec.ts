import { inspect, types } from 'node:util';
import { describe, expect, it } from '@jest/globals';
import {
  attachValidator,
  ConstraintViolationException,
  createValidator,
  Max,
  Min,
  Validated,
} from 'nestjs-method-validation';

function hotAccount() {
  @Validated()
  class Account {
    pay(@Min(1) amount: number, @Min(1) parts: number = 1) {
      return amount / parts;
    }
  }
  const validator = createValidator();
  const account = attachValidator(new Account(), validator);
  for (let call = 0; call < 300; call++) account.pay(1);
  return { Account, validator, account };
}

function thrownBy(call: () => unknown): ConstraintViolationException {
  try {
    call();
  } catch (error) {
    return error as ConstraintViolationException;
  }
  throw new Error('The call was not refused');
}

describe('a method that has been called often', () => {
  it("checks each receiver by that receiver's validator", () => {
    const { Account, account } = hotAccount();
    const hasty = attachValidator(new Account(), createValidator({ failFast: true }));
    const { pay } = account;
    const calls = [() => account.pay(0, 0), () => hasty.pay(0, 0), () => pay(0, 0)];
    expect(calls.map((call) => thrownBy(call).violations.length)).toEqual([2, 1, 2]);
    expect(account.pay(6, 2)).toBe(3);
  });

  it('takes up new mappings', () => {
    const { Account, validator, account } = hotAccount();
    validator.setMappings([{ type: Account, rules: { methods: { pay: { parameters: [Max(5)] } } } }]);
    expect(thrownBy(() => account.pay(6)).violations.map(({ code }) => code)).toEqual(['Max']);
  });
});

it('the exception of a call is like one that its constructor makes', () => {
  const { account } = hotAccount();
  const exception = thrownBy(() => account.pay(-987));
  const constructed = new ConstraintViolationException(exception.violations);
  expect([types.isNativeError(exception), Object.keys(exception)]).toEqual([true, Object.keys(constructed)]);
  expect(Reflect.get(exception, 'response')).toBe(exception.getResponse());
  expect(exception.stack).toContain('hot-methods.spec');
  expect(inspect(exception, { showHidden: true, depth: null })).not.toContain('-987');
});
