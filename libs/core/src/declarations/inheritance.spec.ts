import { describe, expect, it } from '@jest/globals';
import {
  AssertTrue,
  createValidator,
  Default,
  DefaultGroupSequence,
  Each,
  IsInteger,
  mapConstraints,
  Min,
  Mixin,
  NotBlank,
  NotNull,
  OmitOf,
  Ordered,
  PartialOf,
  PickOf,
  Rules,
  type RuleSource,
  Sensitive,
  Size,
  toJsonSchema,
  toStandardSchema,
  Valid,
} from 'nestjs-method-validation/core';
import { checkSync } from '../../../../test/support/violations.js';

class User {
  @IsInteger() id: number;
  @NotBlank() name: string;
}

describe('a property that PartialOf made optional', () => {
  it.each([[Mixin(PickOf(User, ['id']), PartialOf(User))], [Mixin(PartialOf(User), PickOf(User, ['id']))]])(
    'is required where another source requires it, in any order',
    (type) => {
      expect(checkSync({}, { type })).toEqual(['id: NotNull']);
      expect(toJsonSchema(type).required).toEqual(['id']);
    },
  );

  it('stays optional under a further rule that passes undefined', () => {
    class Patch extends PartialOf(User) {
      @Size({ max: 3 }) @NotNull({ allowUndefined: true }) declare name?: string;
    }
    const mappings = [mapConstraints(Patch, { properties: { id: Min(1) } })];
    expect(checkSync({}, { type: Patch }, { mappings })).toEqual([]);
    expect(checkSync({ id: 0, name: '    ' }, { type: Patch }, { mappings })).toEqual([
      'id: Min',
      'name: NotBlank',
      'name: Size',
    ]);
    expect(toJsonSchema(Patch).required).toBeUndefined();
  });

  it('keeps a default that a subclass gives it', () => {
    class Patch extends PartialOf(User) {
      @Min(1) override id?: number = 7;
    }
    expect(toStandardSchema(Patch)['~standard'].validate({})).toEqual({ value: { id: 7 } });
  });

  it('is required again by a subclass or a path rule', () => {
    class Patch extends PartialOf(User) {
      @IsInteger() declare id: number;
    }
    class Holder {
      @Valid() @Rules<Patch>({ name: NotNull() }) patch: Patch;
    }
    expect(checkSync({ patch: {} }, { type: Holder })).toEqual([
      'patch.id: NotNull',
      'patch.name: NotBlank',
      'patch.name: NotNull',
    ]);
  });
});

describe('Mixin', () => {
  class Base {
    key: string;
    @AssertTrue() get isFine() {
      return true;
    }
  }
  class Left extends Base {
    override get isFine() {
      return false;
    }
  }
  class Right extends Base {}

  it.each([[Mixin(Left, Right)], [Mixin(Right, Left)], [Mixin(PartialOf(Left), Right)]])(
    "keeps one source's override of a shared ancestor",
    (type) => expect(checkSync({}, { type })).toEqual(['isFine: AssertTrue']),
  );

  it('keeps a class-level constraint that only one of its sources drops', () => {
    @Ordered(['from', 'to'])
    class Span {
      from: number;
      to: number;
    }
    expect(checkSync({ from: 2, to: 1 }, { type: Mixin(OmitOf(Span, ['to']), Span) })).toEqual(['to: Ordered']);
  });

  it.each<RuleSource['rulesFor']>([
    (type) => (type.prototype instanceof Base ? { properties: { key: NotBlank() } } : undefined),
    (type) =>
      type.prototype instanceof Base
        ? { properties: { key: NotBlank({ when: () => true }) }, declaringClassOf: () => Base }
        : undefined,
  ])("runs a rule source's inherited rule once", (rulesFor) => {
    class Other extends Base {}
    const ruleSources = [{ name: 'test', rulesFor }];
    expect(checkSync({}, { type: Mixin(Right, Other) }, { ruleSources })).toEqual(['key: NotBlank']);
  });

  it('refuses two default group sequences, unless the class has its own', () => {
    @DefaultGroupSequence([Default, 'a'])
    class First {
      @NotNull({ groups: ['a'] }) a: string;
    }
    @DefaultGroupSequence([Default, 'b'])
    class Second {
      @NotNull({ groups: ['b'] }) b: string;
    }
    @DefaultGroupSequence([Default, 'a', 'b'])
    class Both extends Mixin(First, Second) {}
    expect(() => checkSync({}, { type: Mixin(First, Second) })).toThrow('sequences of First and Second');
    expect(checkSync({ a: '' }, { type: Both })).toEqual(['b: NotNull']);
    expect(checkSync({}, { type: Mixin(First, class extends First {}) })).toEqual(['a: NotNull']);
  });
});

describe('a subclass', () => {
  it('that repeats a constraint has it once, and one that varies it has both', () => {
    class Admin extends User {
      @NotBlank() @NotBlank({ message: 'say it' }) declare name: string;
    }
    const violations = createValidator().validateSync({ id: 1 }, { type: Admin });
    expect(violations.map(({ message }) => message)).toEqual(['must not be blank', 'say it']);
  });

  it('that repeats a cascade into members visits them once', () => {
    class Team {
      @Each(Valid(() => User)) members: User[];
    }
    class Crew extends Team {
      @Each(Valid(() => User)) declare members: User[];
    }
    expect(checkSync({ members: [{ id: 1 }] }, { type: Crew })).toEqual(['members[0].name: NotBlank']);
  });

  it('may mark an inherited parameter as sensitive', async () => {
    class Accounts {
      unlock(@Min(1) _pin: number) {}
    }
    class Vault extends Accounts {
      override unlock(@Sensitive() _pin: number) {}
    }
    const violations = await createValidator().validateParameters(new Vault(), 'unlock', [0]);
    expect(violations.map(({ code, invalidValue }) => [code, invalidValue])).toEqual([['Min', undefined]]);
  });

  it('does not lose a discriminator to a cascade that names no class', () => {
    class Post {
      @Valid({ discriminator: { property: 'kind', types: { user: User } } }) author: unknown;
    }
    class Reply extends Post {
      @Valid(() => Object) declare author: unknown;
    }
    expect(checkSync({ author: { kind: 'user', id: 1 } }, { type: Reply })).toEqual(['author.name: NotBlank']);
  });
});

describe('rules that would never run', () => {
  it('include those compiled as standard decorators', () => {
    const decorate = NotNull() as (...args: unknown[]) => void;
    expect(() => decorate(undefined, { kind: 'field', name: 'id' })).toThrow('experimentalDecorators');
  });

  it('include those on a setter with no getter', () => {
    class Dial {
      @Min(1) set level(_level: number) {}
    }
    expect(() => checkSync(new Dial())).toThrow('Dial.level: constraints are on a setter');
  });

  it.each([
    [{ propertys: { id: NotNull() } }, 'propertys'],
    [{ methods: { rename: { params: [NotNull()] } } }, 'params'],
  ])("include those under a mapping's misspelt key", (rules, key) => {
    expect(() => mapConstraints(User, rules as never)).toThrow(`the rules under "${key}" would never run`);
  });
});
