import { AsyncLocalStorage } from 'node:async_hooks';
import { expect, it } from '@jest/globals';
import { defineConstraint, Each, Validated } from 'nestjs-method-validation';

const storage = new AsyncLocalStorage<string>();
const InTransaction = defineConstraint({
  name: 'InTransaction',
  isValid: (usesSignal: boolean, context) =>
    storage.run('validator', async () => {
      await new Promise((resolve) => setImmediate(resolve));
      return !usesSignal || !context.signal.aborted;
    }),
});

@Validated()
class Ledger {
  async post(@Each(InTransaction()) _entries: boolean[]) {
    return storage.getStore();
  }
}

it.each([[[false]], [[true]], [[true, true]]])(
  "a method runs in its caller's async context, not a validator's: %j",
  async (entries) => {
    expect(await storage.run('caller', () => new Ledger().post(entries))).toBe('caller');
  },
);
