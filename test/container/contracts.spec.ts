import { describe, expect, it, jest } from '@jest/globals';
import { Inject, Injectable, Logger, Module, Scope } from '@nestjs/common';
import { LazyModuleLoader } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import * as v from 'nestjs-method-validation';
import { loadMappings } from 'nestjs-method-validation/files';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { setTimeout as delay } from 'node:timers/promises';
import { rejectionOf, start, thrownBy, violationsOf } from '../methods/support.js';

/** New classes each time, because a class keeps the contracts that an application gave it. */
function mailers() {
  @v.Validated()
  abstract class Mailer {
    @v.Returns(v.Positive())
    send(@v.Email() _to: string): Promise<number> {
      throw new Error('abstract');
    }
  }
  @Injectable()
  class Smtp implements Mailer {
    send(to: string) {
      return Promise.resolve(to.startsWith('lost') ? 0 : 1);
    }
  }
  return { Mailer, Smtp };
}

async function expectChecked(mailer) {
  expect(await mailer.send('ada@example.com')).toBe(1);
  expect(violationsOf(await rejectionOf(mailer.send('ada')))).toEqual(['_to Email']);
  expect(violationsOf(await rejectionOf(mailer.send('lost@example.com')))).toEqual(['<return value> Positive']);
}

const strict = { strict: '0.3' } as const;

describe("the constraints of a provider's abstract token", () => {
  it.each<[string, (provide, Smtp) => any[]]>([
    ['useClass', (provide, Smtp) => [{ provide, useClass: Smtp }]],
    ['useExisting', (provide, Smtp) => [Smtp, { provide, useExisting: Smtp }]],
    ['useValue', (provide, Smtp) => [{ provide, useValue: new Smtp() }]],
    ['useFactory', (provide, Smtp) => [{ provide, useFactory: async () => new Smtp() }]],
    [
      'an alias of a value',
      (provide, Smtp) => [
        { provide: 'smtp', useValue: new Smtp() },
        { provide, useExisting: 'smtp' },
      ],
    ],
    [
      'an alias of a factory',
      (provide, Smtp) => [
        { provide: 'smtp', useFactory: () => delay(1).then(() => new Smtp()) },
        { provide, useExisting: 'smtp' },
      ],
    ],
    ['a request scope', (provide, Smtp) => [{ provide, useClass: Smtp, scope: Scope.REQUEST }]],
    [
      'a factory that has called another provider and hands it on',
      (provide, Smtp) => [Smtp, { provide, inject: [Smtp], useFactory: (smtp) => smtp.send('x').then(() => smtp) }],
    ],
  ])('hold under %s', async (_how, providersOf) => {
    const { Mailer, Smtp } = mailers();
    await expectChecked(await (await start({ providers: providersOf(Mailer, Smtp) }, strict)).resolve(Mailer));
  });

  it('hold in a lazy module', async () => {
    const { Mailer, Smtp } = mailers();
    @Module({ providers: [{ provide: Mailer, useClass: Smtp }] })
    class Lazy {}
    const loaded = await (await start({}, strict)).get(LazyModuleLoader).load(() => Lazy, { logger: false });
    await expectChecked(loaded.get(Mailer));
  });

  it("hold for a consumer's constructor", async () => {
    const { Mailer, Smtp } = mailers();
    @Injectable()
    class Consumer {
      readonly early: Promise<unknown>;
      constructor(@Inject(Mailer) mailer) {
        this.early = rejectionOf(mailer.send('ada'));
      }
    }
    const app = await start({ providers: [Consumer, { provide: Mailer, useClass: Smtp }] }, strict);
    expect(violationsOf(await app.get(Consumer).early)).toEqual(['_to Email']);
  });

  it("add to the provider's own, and a repeated one reports once", async () => {
    abstract class Names {
      add(@v.Size({ min: 2 }) _name: string) {}
    }
    @v.Validated()
    class Stored implements Names {
      add(@v.Size({ min: 2 }) @v.Pattern(/^[a-z]+$/) _name: string) {}
    }
    const names = (await start({ providers: [{ provide: Names, useClass: Stored }] }, strict)).get(Names);
    expect(violationsOf(thrownBy(() => names.add('1')))).toEqual(['_name Size', '_name Pattern']);
  });

  it.each<[string, v.ValidatedOptions['groups']]>([
    ['a list', ['create']],
    ['a function', () => ['create']],
  ])("run beside the provider's own where the token names groups in %s", async (_how, groups) => {
    @v.Validated({ groups })
    abstract class Users {
      add(@v.Positive({ groups: ['create'] }) _id: number, _name: string) {}
    }
    class OnMethod implements Users {
      @v.Validated() add(_id: number, @v.NotBlank() _name: string) {}
    }
    @v.Validated()
    class OnClass implements Users {
      add(_id: number, @v.NotBlank() _name: string) {}
      remove(@v.Positive() _id: number) {}
    }
    for (const useClass of [OnMethod, OnClass]) {
      const users = (await start({ providers: [{ provide: Users, useClass }] }, strict)).get(Users);
      expect(violationsOf(thrownBy(() => users.add(0, '')))).toEqual(['_id Positive', '_name NotBlank']);
    }
  });

  it("do not exempt the provider's own", async () => {
    @v.SkipValidation()
    abstract class Names {}
    class Stored implements Names {
      add(@v.NotBlank() _name: string) {}
    }
    await expect(start({ providers: [{ provide: Names, useClass: Stored }] })).rejects.toThrow('[missing-validated]');
  });

  it("leave the other instances of a library's class alone", async () => {
    class Repository {
      readonly #rows: string[] = [];
      save(row: string) {
        return this.#rows.push(row);
      }
    }
    @v.Validated()
    abstract class Addresses {
      save(@v.Email() _row: string) {}
    }
    const providers = [Addresses, 'notes'].map((provide) => ({ provide, useFactory: () => new Repository() }));
    const app = await start({ providers }, strict);
    expect(app.get(Addresses).save('ada@example.com')).toBe(1);
    expect(app.get(Addresses)).toBeInstanceOf(Repository);
    expect(violationsOf(thrownBy(() => app.get(Addresses).save('ada')))).toEqual(['_row Email']);
    expect(app.get('notes').save('ada')).toBe(1);
  });

  it('do not hold for a provider that has @SkipValidation', async () => {
    const { Mailer, Smtp } = mailers();
    v.SkipValidation()(Smtp);
    const app = await start({ providers: [{ provide: Mailer, useClass: Smtp }] }, strict);
    expect(await app.get(Mailer).send('ada')).toBe(1);
  });

  it('do not hold for a fake that a test puts in the place of a concrete provider', async () => {
    @Injectable()
    @v.Validated()
    class Users {
      find(@v.Positive() id: number) {
        return id;
      }
    }
    class Fake {
      find() {
        return 'fake';
      }
    }
    const module = await Test.createTestingModule({ imports: [v.ValidationModule.forRoot(strict)], providers: [Users] })
      .overrideProvider(Users)
      .useClass(Fake)
      .compile();
    expect((await module.init()).get(Users).find(0)).toBe('fake');
    await module.close();
  });
});

describe('a token that is @Injectable() and has dependencies', () => {
  @Injectable()
  class Clock {}
  @Injectable()
  @v.Validated()
  class Users {
    constructor(readonly clock: Clock) {}
    find(@v.Positive() id: number) {
      return id;
    }
  }
  class Other {
    find(id: number) {
      return id;
    }
  }
  const startWith = (provider: object, options: object = strict) =>
    start({ providers: [Clock, Other, { provide: Users, ...provider } as any] }, options);

  it.each([
    { useClass: Other },
    { useClass: Other, scope: Scope.REQUEST },
    { useExisting: Other },
    { useValue: { find: (id) => id } },
    { useFactory: () => new Other() },
  ])('leaves another provider unchecked, and start-up says so: %j', async (provider) => {
    const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation(() => undefined);
    const app = await startWith(provider, { strict: true });
    const warnings = warn.mock.calls.flat();
    warn.mockRestore();
    expect(warnings).toEqual([expect.stringMatching(/^Users: .* find .*\[unchecked-contract\]$/)]);
    expect((await app.resolve(Users)).find(0)).toBe(0);
    await expect(startWith(provider)).rejects.toThrow('[unchecked-contract]');
  });

  it('says so of a provider that is made after start-up', async () => {
    const app = await startWith({ useFactory: () => new Other(), scope: Scope.REQUEST });
    await expect(app.resolve(Users)).rejects.toThrow('[unchecked-contract]');
    @Module({ providers: [{ provide: Users, useClass: Other }] })
    class Lazy {}
    await expect(app.get(LazyModuleLoader).load(() => Lazy, { logger: false })).rejects.toThrow('[unchecked-contract]');
  });

  it('holds for any provider once it loses @Injectable(), as the warning advises', async () => {
    @v.Validated()
    abstract class Finder {
      constructor(readonly clock: Clock) {}
      find(@v.Positive() _id: number) {}
    }
    class Implementing extends Other {}
    class Extending extends Finder {}
    const app = await start({ providers: [Clock, Extending, { provide: Finder, useClass: Implementing }] }, strict);
    expect(violationsOf(thrownBy(() => app.get(Finder).find(0)))).toEqual(['_id Positive']);
    expect(app.get(Extending).clock).toBeInstanceOf(Clock);
  });

  it('checks a subclass and its own instance, without a warning', async () => {
    class Cached extends Users {}
    for (const provider of [{ useClass: Cached }, { useFactory: () => new Users(new Clock()) }]) {
      const users = (await startWith(provider)).get(Users);
      expect(violationsOf(thrownBy(() => users.find(0)))).toEqual(['id Positive']);
    }
  });

  it("takes a test's mock, exempt fake or override without a warning", async () => {
    @v.SkipValidation()
    class Fake extends Other {}
    for (const provider of [{ useValue: { find: jest.fn((id) => id) } }, { useClass: Fake }]) {
      expect((await startWith(provider)).get(Users).find(0)).toBe(0);
    }
    const dynamic = { module: class Accounts {}, providers: [Clock, { provide: Users, useClass: Users }] };
    const module = await Test.createTestingModule({ imports: [v.ValidationModule.forRoot(strict), dynamic] })
      .overrideProvider(Users)
      .useClass(Other)
      .compile();
    expect((await module.init()).get(Users).find(0)).toBe(0);
    await module.close();
  });
});

describe('a mapping of an abstract method', () => {
  function payments() {
    @v.Validated()
    abstract class Payments {
      abstract charge(cents: number): void;
    }
    class Cards implements Payments {
      charge(cents: number) {
        return cents;
      }
    }
    return { Payments, providers: [{ provide: Payments, useClass: Cards }] };
  }

  it('holds for the provider, under its parameter names', async () => {
    const { Payments, providers } = payments();
    const mappings = [v.mapConstraints(Payments, { methods: { charge: { parameters: [v.Positive()] } } })];
    const cards = (await start({ providers }, { ...strict, mappings })).get(Payments);
    expect(violationsOf(thrownBy(() => cards.charge(0)))).toEqual(['cents Positive']);
  });

  it('may come from a file', async () => {
    const { Payments, providers } = payments();
    const folder = mkdtempSync(`${tmpdir()}/contracts-`);
    const methods = { charge: { abstract: true, parameters: [['Positive']] } };
    writeFileSync(`${folder}/rules.json`, JSON.stringify({ version: 1, classes: { Payments: { methods } } }));
    const mappings = loadMappings(`${folder}/rules.json`, { types: [Payments] });
    rmSync(folder, { recursive: true });
    const cards = (await start({ providers }, { ...strict, mappings })).get(Payments);
    expect(violationsOf(thrownBy(() => cards.charge(0)))).toEqual(['cents Positive']);
  });

  it('stops start-up if the provider has no such method either', async () => {
    const { Payments, providers } = payments();
    const mappings = [v.mapConstraints(Payments, { methods: { chrage: { parameters: [v.Positive()] } } as object })];
    await expect(start({ providers }, { mappings })).rejects.toThrow('Cards.chrage: there is no such method');
  });
});

describe('what cannot be checked is a warning of release 0.3', () => {
  const cases = {
    'missing-validated': () => {
      abstract class Names {
        add(@v.NotBlank() _name: string) {}
      }
      class Stored implements Names {
        add() {}
      }
      return [{ provide: Names, useClass: Stored }];
    },
    'unused-group': () => {
      @v.Validated({ groups: ['craete'] })
      abstract class Names {
        add(@v.NotBlank() _name: string) {}
      }
      class Stored implements Names {
        add() {}
      }
      return [{ provide: Names, useClass: Stored }];
    },
    'unchecked-contract': () => [{ provide: mailers().Mailer, useFactory: () => ({ send: async () => 1 }) }],
  };

  it.each(Object.entries(cases))('%s', async (code, providersOf) => {
    const warn = jest.spyOn(Logger.prototype, 'warn').mockImplementation(() => undefined);
    await start({ providers: providersOf() }, { strict: true });
    expect(warn.mock.calls).toEqual([[expect.stringContaining(`[${code}]`)]]);
    warn.mockRestore();
    await expect(start({ providers: providersOf() }, strict)).rejects.toThrow(`[${code}]`);
  });

  it('a request-scoped validator without a request context', async () => {
    @Injectable({ scope: Scope.REQUEST })
    class PerRequest {
      isValid = () => true;
    }
    @v.Validated()
    abstract class Names {
      async add(@v.ValidateWith(PerRequest) _name: string) {}
    }
    class Stored implements Names {
      async add() {}
    }
    const providers = [PerRequest, { provide: Names, useClass: Stored }];
    await start({ providers }, { strict: true, requestContext: false });
    await expect(start({ providers }, { ...strict, requestContext: false })).rejects.toThrow('[no-request]');
  });

  it('an arrow field', async () => {
    class Arrow {
      send = async () => 1;
    }
    const providers = [{ provide: mailers().Mailer, useClass: Arrow }];
    await expect(start({ providers }, strict)).rejects.toThrow('[unchecked-contract]');
  });

  it('a Proxy, and a bound method', async () => {
    const { Mailer, Smtp } = mailers();
    const bound = new Smtp();
    bound.send = bound.send.bind(bound);
    const proxy = new Proxy({}, { get: (_, key) => (key === 'send' ? async () => 1 : undefined) });
    for (const useValue of [proxy, bound]) {
      await expect(start({ providers: [{ provide: Mailer, useValue }] }, strict)).rejects.toThrow(
        '[unchecked-contract]',
      );
    }
  });

  it('a provider that is made after start-up', async () => {
    class Arrow {
      send = async () => 1;
    }
    for (const made of [{ useClass: Arrow }, { useFactory: () => ({ send: async () => 1 }) }]) {
      const { Mailer } = mailers();
      const app = await start({ providers: [{ provide: Mailer, scope: Scope.REQUEST, ...made }] }, strict);
      await expect(app.resolve(Mailer)).rejects.toThrow('[unchecked-contract]');
    }
  });

  it('a built-in, whose other instances stay as they are', async () => {
    @v.Validated()
    abstract class Cache {
      get(@v.NotBlank() _key: string) {}
    }
    const providers = [{ provide: Cache, useValue: new Map() }];
    await expect(start({ providers }, strict)).rejects.toThrow('[unchecked-contract]');
    expect(new Map([['', 1]]).get('')).toBe(1);
  });

  it('but not a mock', async () => {
    const { Mailer } = mailers();
    const app = await start({ providers: [{ provide: Mailer, useValue: { send: jest.fn(() => 7) } }] }, strict);
    expect(app.get(Mailer).send('ada')).toBe(7);
  });
});
