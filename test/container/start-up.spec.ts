import { describe, expect, it } from '@jest/globals';
import { Body, Controller, Inject, Injectable, Module, Post, Scope } from '@nestjs/common';
import { LazyModuleLoader, ModuleRef } from '@nestjs/core';
import {
  Assert,
  ConstraintDeclarationError,
  defineConstraint,
  groupSequence,
  IsArray,
  IsString,
  NotBlank,
  OneOf,
  Ordered,
  Positive,
  Size,
  SkipValidation,
  Valid,
  Validated,
  ValidateWith,
  ValidatorFor,
} from 'nestjs-method-validation';
import { rejectionOf, settle, start, thrownBy, violationsOf } from '../methods/support.js';
import { KnownTopic, KnownTopicValidator, TOPICS } from './fixtures.js';

async function problemsOf(failing: Promise<unknown>) {
  const error = await rejectionOf(failing);
  expect(error).toBeInstanceOf(ConstraintDeclarationError);
  return error.problems.map(({ location, problem }) => `${location}: ${problem}`);
}

function moduleOf(name: string, metadata) {
  return { module: { [name]: class {} }[name], ...metadata };
}

class Unmarked {
  find(@Positive() _id: number) {}
}
const UNMARKED = 'Unmarked.find: it has constraints, but without @Validated they would never run';

class Note {
  @NotBlank() text: string;
}

describe('start-up', () => {
  it.each([
    ['a class', { useClass: Unmarked }],
    ['a value', { useValue: new Unmarked() }],
    ['a factory', { useFactory: async () => new Unmarked() }],
    ['a request-scoped class', { useClass: Unmarked, scope: Scope.REQUEST }],
  ])('stops at %s with constraints and no @Validated, in any module', async (_kind, provider) => {
    const imports = [moduleOf('Deep', { providers: [{ provide: 'it', ...provider }] })];

    expect(await problemsOf(start({ imports }))).toEqual([UNMARKED]);
  });

  it('names a malformed constraint that stands beside a type constraint', async () => {
    @Validated()
    class Roles {
      grant(@IsString() @OneOf(undefined as never) _role: string) {}
    }

    expect(await problemsOf(start({ providers: [Roles] }))).toEqual([
      expect.stringMatching(/^Roles.grant\(_role\): @OneOf: values must be an array/),
    ]);
  });

  it('inspects a route that is added after its controller was constructed', async () => {
    @Controller()
    @Validated()
    class Notes {
      add(_note: Note) {}
    }
    const addRoute = async () => {
      await settle();
      Reflect.defineMetadata('design:paramtypes', [Array], Notes.prototype, 'add');
      Body()(Notes.prototype, 'add', 0);
      Post()(Notes.prototype, 'add', Object.getOwnPropertyDescriptor(Notes.prototype, 'add')!);
    };
    const imports = [moduleOf('Routes', { controllers: [Notes] })];

    const error = await rejectionOf(start({ imports, providers: [{ provide: 'late', useFactory: addRoute }] }));
    expect(error.problems).toMatchObject([{ code: 'missing-cascade', location: 'Notes.add(_note)' }]);
  });

  describe('beside a mock', () => {
    @Validated()
    class Users {
      find(@Positive() _id: number) {}
    }
    const anyFunction = () => () => undefined;
    const noSymbol = (key: string | symbol) => {
      if (typeof key === 'symbol') throw new Error(`${String(key)} is not mocked`);
    };

    it.each([
      ['of a plain object that answers every key', {}, anyFunction],
      ['of an instance that answers every key', new Note(), anyFunction],
      ['of a validated instance that answers every key', new Users(), anyFunction],
      ['of an instance that throws at an unknown key', new Note(), noSymbol],
    ])('%s, goes on', async (_kind, target, answer) => {
      const mock = new Proxy(target, { get: (_, key) => (key === 'then' ? undefined : answer(key)) });
      const app = await start({ providers: [Users, { provide: 'mock', useValue: mock }] });

      expect(violationsOf(thrownBy(() => app.get(Users).find(0)))).toEqual(['_id Positive']);
    });
  });

  it('goes on where a test has replaced ModuleRef', async () => {
    @Validated()
    class Users {
      find(@Positive() _id: number) {}
    }
    const app = await start({ providers: [Users, { provide: ModuleRef, useValue: {} }] });

    expect(violationsOf(thrownBy(() => app.get(Users).find(0)))).toEqual(['_id Positive']);
  });

  it('inspects a scoped instance behind a class decorator that copies the metadata to another class', async () => {
    @Injectable({ scope: Scope.TRANSIENT })
    @Validated()
    class Users {
      find(@Size({ min: 5, max: 1 }) _name: string) {}
    }
    class Wrapper {
      constructor() {
        return new Users();
      }
    }
    for (const key of Reflect.getMetadataKeys(Users))
      Reflect.defineMetadata(key, Reflect.getMetadata(key, Users), Wrapper);
    const app = await start({ providers: [Wrapper] });

    expect(await problemsOf(app.resolve(Wrapper))).toEqual(['Users.find(_name): @Size: min is above max']);
  });

  it('lists every mistake in one error', async () => {
    const Async = defineConstraint({ name: 'Async', isValid: async () => true });
    const Orphan = defineConstraint({ name: 'Orphan' });
    class SlowValidator {
      async areValid(values: unknown[]) {
        return values.map(() => true);
      }
    }
    @Injectable({ scope: Scope.REQUEST })
    class ScopedValidator {
      isValid() {
        return true;
      }
    }
    @Validated()
    class Faulty {
      @Positive() arrow = () => 1;
      static make(@Positive() _id: number) {}
      bounds(@Size({ min: 2, max: 1 }) _name: string) {}
      @Ordered(['from', 'until'])
      range(_from: number, _to: number) {}
      @Validated({ groups: [groupSequence('a', 'a')] })
      cyclic(@Positive() _id: number) {}
      missing(@KnownTopic() _id: number, @Orphan() _other: number) {}
      hasty(@Async() @ValidateWith(SlowValidator) @ValidateWith(ScopedValidator) _id: number) {}
    }
    @Controller()
    class Notes {
      @Post()
      create(@Body() _note: Note) {}
    }
    const problems = await problemsOf(start({ providers: [Faulty, ScopedValidator], controllers: [Notes] }));

    const cannotWait = 'but the method is synchronous and cannot wait for it';
    expect(problems).toEqual([
      'Faulty.make: @Positive on a static member would never run',
      expect.stringMatching(/^Faulty.bounds\(_name\): .*min/),
      expect.stringMatching(/^Faulty.range: .*"from", which is not a parameter/),
      expect.stringMatching(/^Faulty.range: .*"until", which is not a parameter/),
      expect.stringMatching(/^Faulty.cyclic: a group sequence is cyclic/),
      'Faulty.missing (@KnownTopic): KnownTopicValidator is not provided by any module',
      'Faulty.missing (@Orphan): it has no validator',
      `Faulty.hasty: the validator of @Async is async, ${cannotWait}`,
      `Faulty.hasty: the validator of @Slow is async, ${cannotWait}`,
      `Faulty.hasty: the validator of @Scoped is request-scoped, ${cannotWait}`,
      'Notes.create: it takes a class with constraints, but without @Validated they would never run',
      'Faulty.arrow: a constraint on a function-valued field would never run',
    ]);
  });

  it('lets a sync method take a class whose async use of a constraint is in another group', async () => {
    class Form {
      @Assert((name: string) => name !== 'a') @Assert(async () => true, { groups: ['costly'] }) name: string;
    }
    @Validated()
    class Forms {
      send(@Valid() _form: Form) {}
    }
    const forms = (await start({ providers: [Forms] })).get(Forms);

    expect(violationsOf(thrownBy(() => forms.send({ name: 'a' })))).toEqual(['_form.name Assert']);
  });

  it('finds the mistakes behind a bare @Valid, at each method that has them', async () => {
    const Async = defineConstraint({ name: 'Async', isValid: async () => true });
    class Bare {}
    class Inverted {
      @Size({ min: 2, max: 1 }) name: string;
    }
    class Outer {
      @Valid() inner: Inverted;
    }
    class Slow {
      @Async() id: number;
    }
    class Topical {
      @KnownTopic() id: number;
    }
    @Validated()
    class Cascades {
      sound(@Valid() _note: Note) {}
      bare(@Valid() _note: Note, @Valid() _bare: Bare) {}
      nested(@Valid() _outer: Outer) {}
      slow(@Valid() _slow: Slow) {}
      slowAgain(@Valid() _slow: Slow) {}
      topical(@Valid() _topical: Topical) {}
      rest(@Valid() ..._notes: Note[]) {}
      listed(@IsArray() @Valid() _notes: Note) {}
      misspelt(@Valid({ unknownProperties: 'drop' as never }) _note: Note) {}
      ungrouped(@Valid({ groups: [undefined as never] }) _note: Note) {}
    }

    expect(await problemsOf(start({ providers: [Cascades] }))).toEqual([
      'Cascades.bare(_bare): @Valid cascades into Bare, which has no constraints',
      expect.stringMatching(/^Inverted.name: .*min/),
      expect.stringMatching(/^Cascades.slow: the validator of @Async is async/),
      expect.stringMatching(/^Cascades.slowAgain: the validator of @Async is async/),
      'Cascades.topical (@KnownTopic): KnownTopicValidator is not provided by any module',
      expect.stringMatching(/^Cascades.rest\(_notes\)\[\]: @Valid\(\) cannot see a class/),
      expect.stringMatching(/^Cascades.listed\(_notes\)\[\]: @Valid\(\) cannot see a class/),
      'Cascades.misspelt(_note): @Valid has unknownProperties: drop',
      'Cascades.ungrouped(_note): @Valid: one of its groups is not a string or a class',
    ]);
  });

  it('stops at a method that a method-level @Validated does not cover', async () => {
    class Partly {
      @Validated()
      covered(@Positive() _id: number) {}
      forgotten(@Positive() _id: number) {}
    }

    expect(await problemsOf(start({ providers: [Partly] }))).toEqual([expect.stringMatching(/^Partly.forgotten: /)]);
  });

  it('accepts what is exempt, and an async constraint in a group that a sync method leaves out', async () => {
    const Costly = defineConstraint({ name: 'Costly', isValid: async () => true });
    class Draft extends Note {
      @Costly({ groups: ['publish'] }) title: string;
    }
    @Validated()
    class Drafts {
      save(@Valid() draft: Draft) {
        return draft.text;
      }
    }
    @SkipValidation()
    class Exempt extends Unmarked {}
    const app = await start({ providers: [Drafts, Exempt] });

    expect(app.get(Drafts).save({ text: 'a', title: 'b' })).toBe('a');
  });

  it('stops at advice that cannot be found, or that a sync method could not wait for', async () => {
    @Validated()
    class Plain {
      run() {}
    }
    const providers = [Plain, { provide: 'scoped', scope: Scope.REQUEST, useFactory: () => ({}) }];

    expect(await problemsOf(start({ providers }, { advice: [{ use: 'lost' }, { use: 'scoped' }] }))).toEqual([
      'Plain.run (advice): lost is not provided by any module',
      'Plain.run: the advice scoped is request-scoped, but the method is synchronous and cannot wait for it',
    ]);
  });
});

describe('what appears after start-up', () => {
  it('is checked when a lazy module loads', async () => {
    @Module({ providers: [Unmarked] })
    class Lazy {}
    const app = await start({});

    expect(await problemsOf(app.get(LazyModuleLoader).load(() => Lazy))).toEqual([UNMARKED]);
  });

  it('is checked when the first instance is made', async () => {
    @Injectable({ scope: Scope.REQUEST })
    @Validated()
    class Arrows {
      @Positive() count = () => 1;
    }
    @Validated()
    class Unregistered {
      open(@KnownTopic() _id: number) {}
    }
    const app = await start({
      providers: [Arrows, { provide: 'it', scope: Scope.REQUEST, useFactory: () => new Unmarked() }],
    });

    expect(await problemsOf(app.resolve(Arrows))).toEqual([expect.stringContaining('function-valued field')]);
    expect(await problemsOf(app.resolve('it'))).toEqual([UNMARKED]);
    expect(await problemsOf(app.get(ModuleRef).create(Unregistered))).toEqual([
      expect.stringContaining('not provided'),
    ]);
  });
});

describe('a validator', () => {
  const only = (accepted: number) => ({ isValid: (id: number) => id === accepted });
  function serviceUsing(constraint) {
    @Validated()
    class Service {
      open(@constraint id: number) {
        return id;
      }
    }
    return Service;
  }
  const provides = (name: string, validator: object, exports: unknown[] = []) =>
    moduleOf(name, { providers: [{ provide: 'check', useValue: validator }], exports });
  const Service = serviceUsing(ValidateWith('check'));

  it('is found in a module that exports nothing', async () => {
    const shared = only(1);
    const app = await start({ imports: [provides('A', shared), provides('B', shared)], providers: [Service] });

    expect(app.get(Service).open(1)).toBe(1);
    expect(violationsOf(thrownBy(() => app.get(Service).open(2)))).toEqual(['id check']);
  });

  it('is taken from an import, even a re-exported one, before the rest of the application', async () => {
    const exporting = provides('Exporting', only(2), ['check']);
    const imports = [provides('A', only(1)), moduleOf('Facade', { imports: [exporting], exports: [exporting] })];

    expect((await start({ imports, providers: [Service] })).get(Service).open(2)).toBe(2);
  });

  it('must not be ambiguous', async () => {
    const imports = [provides('A', only(1)), provides('B', only(2))];

    expect(await problemsOf(start({ imports, providers: [Service] }))).toEqual([
      'Service.open (@check): check is ambiguous: it is provided in A, B',
    ]);
  });

  it('comes from the option resolveValidator first', async () => {
    const app = await start({ providers: [Service] }, { resolveValidator: () => only(3) });

    expect(app.get(Service).open(3)).toBe(3);
  });

  it('may be transient, also for a sync method', async () => {
    const providers = [Service, { provide: 'check', scope: Scope.TRANSIENT, useFactory: () => only(4) }];

    expect((await start({ providers })).get(Service).open(4)).toBe(4);
  });

  it('is the registered one of the classes marked @ValidatorFor, under any token', async () => {
    const Open = defineConstraint({ name: 'Open' });
    @ValidatorFor(Open)
    class Real extends KnownTopicValidator {}
    @ValidatorFor(Open)
    class Fake {
      isValid() {
        return true;
      }
    }
    const type = serviceUsing(Open());
    const app = await start({
      providers: [type, { provide: 'any', useClass: Real }, { provide: TOPICS, useValue: [1] }],
    });

    expect(violationsOf(thrownBy(() => app.get(type).open(2)))).toEqual(['id Open']);
    expect((await start({ providers: [type, Fake] })).get(type).open(2)).toBe(2);
    expect(await problemsOf(start({ providers: [type] }))).toEqual([expect.stringContaining('Real or Fake is not')]);
  });

  it('is constructed only if it checks values and needs nothing', async () => {
    class Free {
      isValid(id: number) {
        return id === 1;
      }
    }
    class Injected extends Free {
      @Inject(TOPICS) topics: number[];
    }
    abstract class Abstract {
      abstract isValid(): boolean;
    }
    const [free, ...others] = [Free, Injected, Abstract].map((type) => serviceUsing(ValidateWith(type)));
    const service = (await start({ providers: [free] })).get(free);

    expect(violationsOf(thrownBy(() => service.open(2)))).toEqual(['id Free']);
    expect(await problemsOf(start({ providers: others }))).toEqual([
      'Service.open (@Injected): Injected is not provided by any module',
      'Service.open (@Abstract): Abstract is not provided by any module',
    ]);
  });

  it('that is not yet created is waited for by an async method, and named to a sync one', async () => {
    @Validated()
    class Early {
      sync(@KnownTopic() _id: number) {}
      async promise(@KnownTopic() _id: number) {}
    }
    let errors: any[] = [];
    const caller = (early: Early) => void (errors = [thrownBy(() => early.sync(2)), rejectionOf(early.promise(2))]);
    await start({
      providers: [
        Early,
        KnownTopicValidator,
        { provide: TOPICS, useFactory: () => new Promise((resolve) => setImmediate(resolve, [1])) },
        { provide: 'caller', inject: [Early], useFactory: caller },
      ],
    });

    expect(errors[0].message).toMatch(/^KnownTopicValidator: a synchronous method needs it before Nest has created it/);
    expect(violationsOf(await errors[1])).toEqual(['_id KnownTopic']);
  });

  it('that cannot be created fails the call that waited for it, with the cause', async () => {
    @Validated()
    class Early {
      async open(@KnownTopic() _id: number) {}
    }
    const cause = new Error('no database');
    let error: Promise<unknown> | undefined;
    const starting = start({
      providers: [
        Early,
        KnownTopicValidator,
        { provide: TOPICS, useFactory: () => new Promise((_, reject) => setImmediate(reject, cause)) },
        { provide: 'caller', inject: [Early], useFactory: (early) => void (error = rejectionOf(early.open(2))) },
      ],
    });

    expect([await rejectionOf(starting), await error]).toEqual([cause, cause]);
  });
});
