import { describe, expect, it, jest } from '@jest/globals';
import { Logger, SetMetadata } from '@nestjs/common';
import {
  attachValidator,
  ConstraintDeclarationError,
  ConstraintViolationException,
  createValidator,
  Default,
  mapConstraints,
  Max,
  Min,
  Named,
  NotBlank,
  NotNull,
  Null,
  Positive,
  Returns,
  SkipValidation,
  Valid,
  Validated,
  withoutValidation,
} from 'nestjs-method-validation';
import { Observable, of } from 'rxjs';
import { KnownTopic } from '../container/fixtures.js';
import { manualConstraint, rejectionOf, settle, thrownBy, violationsOf } from './support.js';

Logger.overrideLogger(false);

describe('a sync method', () => {
  @Validated()
  class Accounts {
    #calls: unknown[][] = [];
    get calls() {
      return this.#calls;
    }
    @SetMetadata('role', 'admin')
    rename(@Positive() id: number, @Named('title') @NotBlank() name: string, ...rest: unknown[]) {
      this.#calls.push([id, name, ...rest]);
      return name;
    }
    renameFirst(name: string) {
      return this.rename(1, name);
    }
    @Returns(Positive())
    balance(@Min(-5) amount: number): number {
      return amount;
    }
  }

  it('gets its arguments untouched and stays sync', () => {
    const accounts = new Accounts();
    const many = Array.from({ length: 22 }, (_, index) => index);

    expect(accounts.rename(1, 'a')).toBe('a');
    expect(accounts.rename(2, 'b', ...many)).toBe('b');
    expect(accounts.calls).toEqual([
      [1, 'a'],
      [2, 'b', ...many],
    ]);
  });

  it('throws before its body runs', () => {
    const accounts = new Accounts();
    const error = thrownBy(() => accounts.rename(0, ' '));

    expect(error).toBeInstanceOf(ConstraintViolationException);
    expect(error).toMatchObject({ kind: 'parameters', className: 'Accounts', methodName: 'rename', truncated: false });
    expect(error.message).toBe('rename.id: must be greater than 0, rename.title: must not be blank');
    expect(accounts.calls).toEqual([]);
  });

  it('is validated when it calls itself, and when it is called without a receiver', () => {
    const { balance } = new Accounts();

    expect(violationsOf(thrownBy(() => new Accounts().renameFirst('')))).toEqual(['title NotBlank']);
    expect(violationsOf(thrownBy(() => balance(-6)))).toEqual(['amount Min']);
  });

  it('has its result checked after its arguments', () => {
    const error = thrownBy(() => new Accounts().balance(-1));

    expect([error.kind, ...violationsOf(error)]).toEqual(['return', '<return value> Positive']);
    expect(new Accounts().balance(3)).toBe(3);
  });

  it('keeps its name, length and metadata, and the instance gains no visible key', () => {
    const { rename } = Accounts.prototype;

    expect([rename.name, rename.length, Reflect.getMetadata('role', rename)]).toEqual(['rename', 2, 'admin']);
    expect(Object.keys(Accounts.prototype)).toEqual([]);
    expect({ ...attachValidator(new Accounts(), createValidator()) }).toEqual({});
  });

  it('never takes a promise from a validator for a pass', () => {
    const { Manual } = manualConstraint();
    @Validated()
    class Hasty {
      run(@Manual() _id: number) {}
    }

    expect(thrownBy(() => new Hasty().run(1))).toBeInstanceOf(ConstraintDeclarationError);
  });
});

describe('an async method', () => {
  const promise = Promise.resolve(-1);
  @Validated()
  class Jobs {
    started = false;
    @Returns(Positive())
    async run(@Min(-5) id: number) {
      this.started = true;
      return id;
    }
    declared(@Positive() _id: number): Promise<number> {
      return promise;
    }
    @Returns(Positive())
    unannotated(value: number) {
      return { then: (resolve) => resolve!(value) } as PromiseLike<number>;
    }
  }

  it('starts its body in the same tick', async () => {
    const jobs = new Jobs();
    const result = jobs.run(1);

    expect(jobs.started).toBe(true);
    expect(await result).toBe(1);
    expect(jobs.run.constructor.name).toBe('AsyncFunction');
  });

  it('rejects instead of throwing, also if only its return type says Promise', async () => {
    expect(violationsOf(await rejectionOf(new Jobs().run(-6)))).toEqual(['id Min']);
    expect(violationsOf(await rejectionOf(new Jobs().declared(0)))).toEqual(['_id Positive']);
  });

  it('has the value of any thenable checked', async () => {
    expect(violationsOf(await rejectionOf(new Jobs().run(-1)))).toEqual(['<return value> Positive']);
    expect(violationsOf(await rejectionOf(new Jobs().unannotated(-1)))).toEqual(['<return value> Positive']);
    expect(await new Jobs().unannotated(2)).toBe(2);
  });

  it('hands back the very promise if there is no return constraint', () => {
    expect(new Jobs().declared(1)).toBe(promise);
  });

  it('waits for the validators of its arguments, then for those of its result', async () => {
    const { Manual, asked } = manualConstraint();
    const body = jest.fn((id: number) => id + 1);
    @Validated()
    class Slow {
      @Returns(Manual())
      async next(@Manual() id: number) {
        return body(id);
      }
    }
    const result = new Slow().next(1);
    await settle();
    expect(body).not.toHaveBeenCalled();
    asked[0].answer(true);
    await settle();
    asked[1].answer(true);

    expect(await result).toBe(2);
    expect(asked.map(({ value }) => value)).toEqual([1, 2]);
  });
});

describe('options', () => {
  const [create, update] = [{ groups: ['create'] }, { groups: ['update'] }];
  @Validated({ ...create, failFast: true })
  class Notes {
    save(@Null(create) @NotNull(update) _id: unknown, @NotBlank(create) @NotBlank(update) _text: string) {}
    @Validated(update)
    edit(@NotNull(update) _id: unknown, @NotBlank(update) _text: string) {}
    @Validated({ groups: [Default], failFast: false })
    tag(@Positive() _id: number, @NotBlank() _tag: string) {}
    @Validated({ groups: ([id]) => [id === undefined ? 'create' : 'update'] })
    async upsert(_id: unknown, @Max(1, create) @Max(5, update) version: number) {
      return version;
    }
    @SkipValidation()
    restore(@NotBlank(create) text: string) {
      return text;
    }
  }

  it('come from the method, then from the class', () => {
    expect(violationsOf(thrownBy(() => new Notes().save(1, '')))).toEqual(['_id Null']);
    expect(violationsOf(thrownBy(() => new Notes().edit(null, '')))).toEqual(['_id NotNull']);
    expect(violationsOf(thrownBy(() => new Notes().tag(0, '')))).toEqual(['_id Positive', '_tag NotBlank']);
  });

  it('may pick the groups for each call', async () => {
    expect(await new Notes().upsert(7, 3)).toBe(3);
    expect(violationsOf(await rejectionOf(new Notes().upsert(undefined, 3)))).toEqual(['version Max']);
  });

  it('@SkipValidation exempts a method, but not its override', () => {
    @Validated(create)
    class Inheriting extends Notes {}
    @Validated(create)
    class Overriding extends Notes {
      override restore(text: string) {
        return text;
      }
    }

    expect([new Notes().restore(''), new Inheriting().restore('')]).toEqual(['', '']);
    expect(violationsOf(thrownBy(() => new Overriding().restore('')))).toEqual(['text NotBlank']);
  });

  it('@Validated on a method outranks @SkipValidation on its class', () => {
    @SkipValidation()
    class Legacy {
      @Validated()
      checked(@Positive() id: number) {
        return id;
      }
      unchecked(@Positive() id: number) {
        return id;
      }
    }

    expect(violationsOf(thrownBy(() => new Legacy().checked(0)))).toEqual(['id Positive']);
    expect(new Legacy().unchecked(0)).toBe(0);
  });
});

describe('inheritance', () => {
  @Validated()
  class Base {
    @Returns(Min(0))
    price(@Max(10) amount: number): number {
      return amount;
    }
  }
  @Validated()
  class Marked extends Base {
    @Returns(Min(5))
    override price(amount: number): number {
      return super.price(amount) + 3;
    }
  }

  it('gives an override the constraints of its ancestor', () => {
    expect(violationsOf(thrownBy(() => new Marked().price(11)))).toEqual(['amount Max']);
    expect(thrownBy(() => new Marked().price(1))).toMatchObject({ kind: 'return', className: 'Marked' });
  });

  it("holds a call through super to the ancestor's promise only", () => {
    expect(new Marked().price(2)).toBe(5);
    expect(thrownBy(() => new Marked().price(-1))).toMatchObject({ kind: 'return', className: 'Base' });
  });

  function unmarkedSubclass() {
    class Unmarked extends Base {
      constructor(readonly rate = 1) {
        super();
      }
      discount(@Max(50) percent: number) {
        return percent;
      }
      @Returns(Min(5))
      override price(amount: number) {
        return amount * this.rate;
      }
    }
    return Unmarked;
  }

  it('checks what a subclass without its own @Validated adds, from its first instance', () => {
    const Unmarked = unmarkedSubclass();
    const instance = new Unmarked(2);

    expect(violationsOf(thrownBy(() => instance.discount(51)))).toEqual(['percent Max']);
    expect(violationsOf(thrownBy(() => instance.price(11)))).toEqual(['amount Max']);
    expect(violationsOf(thrownBy(() => instance.price(2)))).toEqual(['<return value> Min']);
    expect(instance.price(3)).toBe(6);
    expect([Object.getPrototypeOf(Unmarked), Object.getPrototypeOf(Marked)]).toEqual([Base, Base]);
  });

  it('does so for a subclass of such a subclass, and for an instance that skips the constructor', async () => {
    class Deeper extends unmarkedSubclass() {
      tax(@Min(0) percent: number) {
        return percent;
      }
    }
    expect(violationsOf(thrownBy(() => new Deeper().tax(-1)))).toEqual(['percent Min']);
    expect(violationsOf(thrownBy(() => new Deeper().discount(51)))).toEqual(['percent Max']);

    const { prototype } = unmarkedSubclass();
    await settle();
    expect(violationsOf(thrownBy(() => Object.create(prototype).discount(51)))).toEqual(['percent Max']);
  });

  it('leaves a plain ancestor untouched', () => {
    class Plain {
      find(@Positive() id: number) {
        return id;
      }
    }
    @Validated()
    class Checked extends Plain {}

    expect(violationsOf(thrownBy(() => new Checked().find(0)))).toEqual(['id Positive']);
    expect(new Plain().find(0)).toBe(0);
  });
});

describe('an instance that no container manages', () => {
  @Validated()
  class Topics {
    open(@KnownTopic() id: number) {
      return id;
    }
    close(id: number) {
      return id;
    }
  }

  it('says that a validator needs injection', () => {
    expect(thrownBy(() => new Topics().open(1)).message).toContain('KnownTopicValidator needs injection');
  });

  it('uses the validator attached to it, with its present and future mappings', () => {
    const validator = createValidator({ resolveValidator: () => ({ isValid: (id) => id === 1 }) });
    const topics = attachValidator(new Topics(), validator);
    expect(violationsOf(thrownBy(() => topics.open(2)))).toEqual(['id KnownTopic']);
    expect(topics.close(0)).toBe(0);

    validator.setMappings([mapConstraints(Topics, { methods: { close: { parameters: [Positive()] } } })]);

    expect(violationsOf(thrownBy(() => topics.close(0)))).toEqual(['id Positive']);
    expect(new Topics().close(0)).toBe(0);
  });

  it('can go without validation, alone', () => {
    const plain = {};

    expect(withoutValidation(new Topics()).open(2)).toBe(2);
    expect(withoutValidation(Object.freeze(new Topics())).open(2)).toBe(2);
    expect(withoutValidation(plain)).toBe(plain);
    expect(() => new Topics().open(2)).toThrow(ConstraintDeclarationError);
  });

  it('refuses a validator if nothing would use it', () => {
    expect(() => attachValidator(new (class Plain {})(), createValidator())).toThrow(/attachValidator\(Plain\)/);
    expect(() => attachValidator({}, createValidator())).toThrow(/not an instance of a @Validated class/);
  });

  it('reports the constraints that no call could meet', () => {
    @Validated()
    class Arrows {
      @Positive() count = () => 0;
      find(@Positive() _id: number) {}
    }

    expect(() => new Arrows().find(1)).toThrow('Arrows.count: a constraint on a function-valued field would never run');
  });
});

describe('an Observable as an argument', () => {
  it('is not taken for the class that @Valid names', () => {
    class Tick {
      @Positive() price?: number;
    }
    @Validated()
    class Feed {
      follow(@Valid(() => Tick) _ticks: Observable<Tick>) {}
    }

    expect(thrownBy(() => new Feed().follow(of({ price: 0 }))).problems).toMatchObject([
      { location: 'Feed.follow(_ticks)', problem: 'it is a stream, and its constraints would not run on the messages' },
    ]);
  });
});

describe('a misplaced @Validated', () => {
  it.each<[string, () => unknown]>([
    ['Misplaced.field', () => (Validated() as any)(class Misplaced {}.prototype, 'field')],
    ['Misplaced.make', () => Validated()(class Misplaced {}, 'make', { value: () => 0 })],
    ['Misplaced.constructor', () => (Validated() as any)(class Misplaced {}, undefined, 0)],
    ['Call it as @Validated()', () => Validated(class Misplaced {} as never)],
  ])('is refused at once: %s', (expected, decorate) => {
    expect(decorate).toThrow(expected);
  });
});
