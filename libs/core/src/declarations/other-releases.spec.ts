import { expect, it, jest } from '@jest/globals';
import { createValidator, NotBlank, Valid } from '../index.js';
import { stateFormat } from '../shared/global-state.js';

class Own {
  @NotBlank() name: string;
}

it('refuses a class that a later format constrains, wherever it is met', () => {
  class Theirs {}
  class Holder {
    @Valid() held: Theirs;
  }
  globalThis[Symbol.for('nestjs-method-validation.formats')].set(99, (prototype) => prototype === Theirs.prototype);

  expect(() => createValidator().validateSync(new Holder())).toThrow(
    `Theirs: its decorators come from another release (format 99), which this one (format ${stateFormat}) cannot run.`,
  );
  expect(createValidator().validateSync(new Own())).toMatchObject([{ code: 'NotBlank' }]);
});

it('notices release 0.1.0 when it loads, and leaves it its own state', () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
  class Theirs {}
  class Derived extends Theirs {}
  const key = Symbol.for('nestjs-method-validation.declarations');
  const declarations = (globalThis[key] ??= new WeakMap());
  declarations.set(Theirs.prototype, { properties: new Map([['name', []]]), onClass: [] });

  expect(globalThis[key]).toBe(declarations);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('None of them runs the constraints of another')]]);
  expect(() => createValidator().validateSync(new Derived())).toThrow('another release (format 1)');
});
