import { describe, expect, it } from '@jest/globals';
import { PartialType, PickType } from '@nestjs/mapped-types';
import {
  AnyOf,
  AssertArgs,
  ConstraintDeclarationError,
  ConvertGroup,
  createValidator,
  defineConstraint,
  Each,
  groupSequence,
  IsString,
  mapConstraints,
  Min,
  Named,
  NotNull,
  Ordered,
  Returns,
  RulesFor,
  Size,
  Valid,
} from 'nestjs-method-validation/core';
import { checkSync, summary } from '../../../../test/support/violations.js';

class Item {
  @Min(1) qty: number;
}
class Bare {}
class Loop {
  @Valid(() => Loop) next?: Loop;
}

describe('a mistake in a declaration', () => {
  it.each([
    [Valid(), Object, /cannot see a class.*@Valid\(\(\) => Item\)/],
    [Valid(), Array, /cannot see a class/],
    [Valid(), Promise, /cannot see a class/],
    [Valid(), Bare, /Bare, which has no constraints/],
    [Valid(), String, /is on a string/],
    [Valid(Item as never), Object, /not a function that returns a class/],
    [Valid(() => undefined as never), Object, /import cycle/],
    [Valid({ unknownProperties: 'drop' as never }), Item, /Use 'keep', 'reject' or 'strip'/],
    [Valid({ discriminator: { property: 'kind', types: {} } }), Object, /a class for each tag/],
    [Valid({ discriminator: { property: 'kind', types: { bare: Bare } } }), Item, /Bare does not extend Item/],
    [Size({ min: 2, max: 1 }), String, /@Size: .*min/],
    [Min(undefined as never), Number, /@Min/],
    [NotNull({ groups: [groupSequence('A')] }), String, /a sequence is among its groups/],
    [NotNull({ groups: [undefined as never] }), String, /import cycle/],
    [NotNull({ when: true as never }), String, /when is not a function/],
    [ConvertGroup('A', 'B'), Item, /Put @Valid beside it/],
    [Each(), Array, /lists no constraint/],
    [AnyOf([]), Object, /lists no alternative/],
    [AnyOf([Valid(() => Loop)]), Object, /a class that can reach itself/],
    [AssertArgs(() => true), Object, /cross-parameter constraint/],
    [RulesFor(undefined as never, {}), Object, /did not receive a class/],
    [Returns(NotNull()), String, /@Returns on a field/],
  ])('names class, member and remedy (%#)', (decorator, emitted, message) => {
    class Dto {}
    Reflect.defineMetadata('design:type', emitted, Dto.prototype, 'field');
    (decorator as PropertyDecorator)(Dto.prototype, 'field');
    expect(() => checkSync({}, { type: Dto })).toThrow(/^Dto\.field/);
    expect(() => checkSync({}, { type: Dto })).toThrow(message);
  });

  it('is listed with all the others in one error', () => {
    const key = Symbol('key');
    @IsString()
    class Wrong {
      @NotNull() static shared: string;
      @NotNull() [key]: string;
      constructor(@NotNull() readonly id: number) {}
    }
    const error = (() => {
      try {
        return checkSync(new Wrong(1));
      } catch (caught) {
        return caught;
      }
    })();
    expect(error).toBeInstanceOf(ConstraintDeclarationError);
    expect((error as ConstraintDeclarationError).problems.map(({ location }) => location).sort()).toEqual([
      'Wrong',
      'Wrong.Symbol(key)',
      'Wrong.constructor',
      'Wrong.shared',
    ]);
    expect((error as Error).message).toMatch(/^4 mistakes/);
  });

  it('in a subclass is found when a value of it arrives', () => {
    class Broken extends Item {
      @Size({ min: 2, max: 1 }) name: string;
    }
    expect(() => checkSync(new Broken(), { type: Item })).toThrow(/Broken.name/);
  });

  it.each([[{}], [[]], [null], [5]])('includes %p without a type', (value) => {
    expect(() => checkSync(value)).toThrow(/Pass its class in the option type/);
  });

  it("includes Nest's mapped types of a constrained class, and of no other", () => {
    class Update extends PartialType(PickType(Item, ['qty'])) {}
    expect(() => checkSync({}, { type: Update })).toThrow(
      /Update: it is built with Nest's PartialType.*constraints of Item\. Use PartialOf/,
    );
    expect(checkSync({}, { type: PartialType(Bare) })).toEqual([]);
  });

  it.each([[{ limits: { maxViolations: 0 } }], [{ limits: { timeoutMs: NaN } }], [{ unknownProperties: 'drop' }]])(
    'includes the option %p',
    (options) => {
      expect(() => createValidator(options as never)).toThrow(/^The option/);
    },
  );
});

describe('methods', () => {
  const parameters = async (object, method, args, options?) =>
    summary(await createValidator(options).validateParameters(object, method, args));

  it('have their real parameter names, whatever the source looks like', async () => {
    class Service extends Object {
      #count = 0;
      async *tricky(
        /* a, b) */ @Min(1) first = Math.max(1, 2),
        @NotNull() { x }: { x: string },
        @Named('id') @Min(1) a: number,
      ) {
        yield [first, x, a, this.#count++, super.toString()];
      }
    }
    expect(await parameters(new Service(), 'tricky', [0, null, 0])).toEqual(['first: Min', 'arg1: NotNull', 'id: Min']);
  });

  it("are not taken for rest parameters behind another decorator's wrapper", async () => {
    class Service {}
    Object.assign(Service.prototype, {
      rename: function (...args) {
        return args;
      },
    });
    const mappings = [mapConstraints<any>(Service, { methods: { rename: { parameters: [Size({ max: 1 })] } } })];
    expect(await parameters(new Service(), 'rename', ['ab'], { mappings })).toEqual(['arg0: Size']);
  });

  it('let undefined reach a default value', async () => {
    class Service {
      list(@NotNull() page = 1) {
        return page;
      }
    }
    expect([await parameters(new Service(), 'list', []), await parameters(new Service(), 'list', [null])]).toEqual([
      [],
      ['page: NotNull'],
    ]);
  });

  it('take cross-parameter constraints, reported after the parameters', async () => {
    const Sum = defineConstraint({
      name: 'Sum',
      target: 'parameters',
      isValid(args: number[], context) {
        if (args[0] === 9) context.addViolation({ path: [1] });
        return args[0] + args[1] < 5;
      },
    });
    class Calendar {
      @Ordered(['start', 'end'])
      @Sum()
      @Size({ max: 1 })
      book(@Min(8) start: number, @Named('until') end: number): string {
        return `${start}-${end}`;
      }
    }
    expect(await parameters(new Calendar(), 'book', [7, 1])).toEqual([
      'start: Min',
      'until: Ordered',
      '<cross-parameter>: Sum',
    ]);
    expect(await parameters(new Calendar(), 'book', [9, 10])).toEqual(['until: Sum']);
    expect(await parameters(new Calendar(), 'book', ['9', undefined])).toEqual(['start: Type']);
    expect(summary(await createValidator().validateReturnValue(new Calendar(), 'book', 'ab'))).toEqual([
      '<return value>: Size',
    ]);
  });

  it('refuse an unknown name in a cross-field rule', async () => {
    class Calendar {
      @Ordered(['start', 'ned'])
      book(start: number, end: number) {
        return end - start;
      }
    }
    await expect(parameters(new Calendar(), 'book', [1, 2])).rejects.toThrow(
      /names "ned", which is not a parameter. Use one of start, end/,
    );
  });

  describe('that override', () => {
    class Base {
      @Returns(NotNull())
      find(@Min(1) id: number, _hint?: string): unknown {
        return id;
      }
    }

    it('inherit parameter constraints, and add to the return constraints', async () => {
      class Sub extends Base {
        @Returns(Size({ min: 1 }), Size({ min: 2 }))
        override find(...args: [number]): unknown {
          return args;
        }
      }
      const returned = async (value) => summary(await createValidator().validateReturnValue(new Sub(), 'find', value));
      expect(await parameters(new Sub(), 'find', [0])).toEqual(['id: Min']);
      expect([await returned(null), await returned('a')]).toEqual([
        ['<return value>: NotNull'],
        ['<return value>: Size'],
      ]);
    });

    it('add parameter constraints only if the option allows it', async () => {
      class Strict extends Base {
        override find(id: number, @NotNull() hint?: string) {
          return [id, hint];
        }
      }
      await expect(parameters(new Strict(), 'find', [1, 'a'])).rejects.toThrow(
        /Strict.find: Strict adds parameter constraints to those of Base/,
      );
      expect(await parameters(new Strict(), 'find', [0], { allowOverridingParameterConstraints: true })).toEqual([
        'id: Min',
        'hint: NotNull',
      ]);
    });
  });
});
