// The ways in which a rule is declared, and the providers that it is declared on.
import { Readable } from 'node:stream';
import { describe } from '@jest/globals';
import { Injectable, Scope } from '@nestjs/common';
import { PartialType } from '@nestjs/mapped-types';
import * as V from 'nestjs-method-validation';
import {
  Allow,
  Default,
  Each,
  Email,
  Min,
  NotBlank,
  NotNull,
  Positive,
  Size,
  Valid,
  Validated,
} from 'nestjs-method-validation';
import { inheritPropertyInitializers as renamed } from '../../node_modules/@nestjs/mapped-types/dist/type-helpers.utils.js';
import { enforced, meant, refused, warned } from './verdicts.js';
import { body, dto, field, provider, received, result, service, serviceClass, take } from './ways.js';

class User {
  @NotBlank() name: string;
}

const [blank, ada] = [{ name: '' }, { name: 'Ada' }];
const users = [blank, ada] as const;
const signs = [-1, 1] as const;
const user = Valid(() => User);
const positive = [Number, Positive()] as const;
const inGroups = (...groups: V.Group[]) => ({ onClass: [Validated({ groups })] });

describe("a service's argument", () => {
  enforced('a constraint', service(positive), signs);
  enforced('the type beside a constraint', service(positive), ['1', 1]);
  enforced('a cascade', service([User, Valid()]), users);
  enforced('an array', service([Array, user]), [[blank], [ada]]);
  enforced('a set', service([Set, user]), [new Set([blank]), new Set([ada])]);
  enforced('a map', service([Map, user]), [new Map([[1, blank]]), new Map([[1, ada]])]);
  enforced("a value's own class", service([Object, Valid(() => Object)]), [new User(), Object.assign(new User(), ada)]);
  enforced('a stream in place of an item', service([Object, user]), [Readable.from([blank]), ada]);
  enforced('an iterator in place of an item', service([Object, Valid(() => V.PartialOf(User))]), [
    [blank].values(),
    ada,
  ]);
  enforced('a property from import type', service([dto({ owner: [Function, NotNull()] }), Valid()]), [
    {},
    { owner: ada },
  ]);
  enforced('a condition', service([Number, Positive({ when: () => true })]), signs);
  enforced('a rule about all arguments', service([Number], { onMethod: [V.AssertArgs((n: number) => n > 0)] }), signs);
  enforced('@Validated on the method', service(positive, { onClass: [], onMethod: [Validated()] }), signs);
  const Slow = V.defineConstraint({ name: 'Slow', isValid: async (n: number) => n > 0 });
  enforced('an async check', service([Number, Slow()], { returns: Promise }), signs);

  refused('without @Validated', /without @Validated/, service(positive, { onClass: [] }), service(positive), signs);
  refused('an async check on a sync method', /cannot wait/, service([Number, Slow()]), service(positive), signs);
  refused(
    'a constraint without a validator',
    /no validator/,
    service([Number, V.defineConstraint({ name: 'Orphan' })()]),
    service(positive),
    signs,
  );
  refused(
    'bounds that cross',
    /min/,
    service([String, Size({ min: 2, max: 1 })]),
    service([String, Size({ min: 2 })]),
    ['a', 'ab'],
  );
  refused('a cleaning decorator', /Trim/, service([String, V.Trim()]), service([String, NotBlank()]), [' ', 'a']);
  meant('an argument without a decorator', service([User]), blank);
});

describe('a result', () => {
  enforced('a constraint on the method', result(Number, Positive()), signs);
  enforced('@Returns', result(User, V.Returns(Valid())), users);
  enforced('a promise', result(Promise, V.Returns(user)), [Promise.resolve(blank), Promise.resolve(ada)]);

  const always = V.AssertArgs(() => true);
  const composed = (composedOf: V.Constraint[], more = {}) =>
    V.defineConstraint({ name: 'Lookup', composedOf, ...more })();
  enforced('a composition with an argument rule', result(Object, composed([always, NotNull()])), [null, 1]);
  enforced(
    'the argument rule of such a composition',
    service([Number], { onMethod: [composed([V.AssertArgs((n: number) => n > 0), NotNull()])] }),
    signs,
  );
  warned(
    'the same as one violation',
    'mixed-composition',
    result(Object, composed([always, NotNull()], { reportAsSingleViolation: true })),
    result(Object, always, NotNull()),
    [null, 1],
  );
  warned(
    'the same with a rule that suits both',
    'mixed-composition',
    result(Array, composed([always, Size({ max: 1 })])),
    result(Array, always, Size({ max: 1 })),
    [[1, 2], [1]],
  );
  meant(
    'a composition for the argument array',
    result(Array, composed([always, Size({ max: 1 })], { target: 'parameters' })),
    [1, 2],
  );
  warned(
    'a constraint of another type',
    'impossible-constraint',
    result(Number, Email()),
    result(Number, Positive()),
    signs,
  );
});

describe('a constraint that no value can pass', () => {
  const code = 'impossible-constraint';
  const addresses = [['a'], ['a@example.com']] as const;
  warned('a format on a number', code, service([Number, Email()]), service(positive), signs);
  warned('a bound on a string', code, service([String, Min(1)]), service([String, V.DecimalMin('1')]), ['0', '1']);
  warned('a size on a number', code, field([Number, Size({ min: 1 })]), field(positive), signs);
  warned('a format on a list', code, service([Array, Email()]), service([Array, Each(Email())]), addresses);
  warned('Each on a string', code, service([String, Each(Email())]), service([String, Email()]), [
    'a',
    'a@example.com',
  ]);
  warned('choices of another type', code, service([Number, V.OneOf(['1'])]), service([Number, V.OneOf([1])]), signs);
  warned(
    'against a type constraint',
    code,
    service([Object, V.IsString(), Positive()]),
    service([Object, V.IsNumber(), Positive()]),
    signs,
  );
  warned(
    'on the members',
    code,
    service([Array, Each(V.IsInteger(), Email())]),
    service([Array, Each(V.IsInteger(), Positive())]),
    [[-1], [1]],
  );
  warned(
    'behind a bare @Valid',
    code,
    service([dto({ n: [Number, Email()] }), Valid()]),
    service([dto({ n: positive }), Valid()]),
    [{ n: -1 }, { n: 1 }],
  );
  class Money {
    constructor(readonly digits: string) {}
  }
  warned(
    'on an instance',
    code,
    service([Money, V.DecimalMin('1')]),
    service([Money, V.Assert(({ digits }: Money) => digits >= '1')]),
    [new Money('0'), new Money('1')],
  );
  const valueTypes = [{ type: Money, parse: (digits) => new Money(digits), unwrap: ({ digits }) => digits }];
  enforced('a value type', service([Money, V.DecimalMin('1')], { options: { valueTypes } }), [
    new Money('0'),
    new Money('1'),
  ]);
  enforced('a size on a Buffer', service([Buffer, Size({ max: 1 })]), [Buffer.from('ab'), Buffer.from('a')]);
  enforced('a waived type', service([Number, Allow(), Email()]), ['a', 'a@example.com']);
});

describe('groups', () => {
  class Create extends Default {}
  const named = (...groups: V.Group[]) => dto({ name: [String, NotBlank({ groups })] });
  const converted = (to: string) => service([named('brief'), Valid(), V.ConvertGroup(Default, to)]);

  enforced('a name', body([named('create')], inGroups('create')), users);
  enforced('a sequence', body([named('late')], inGroups(V.groupSequence(Default, 'late'))), users);
  enforced('a class that only extends Default', body([User], inGroups(Create)), users);
  enforced(
    'a function',
    service([named('create'), Valid()], { onClass: [Validated({ groups: () => ['create'] })] }),
    users,
  );
  enforced("'Default' as a string", body([named('Default')]), users);
  const base = dto({ id: [Number, Min(1)] });
  const subclass = dto({ name: [String, NotBlank({ groups: ['create'] })] }, base);
  enforced('a name that only a subclass has', service([base, Valid()], inGroups('create')), [
    new subclass(),
    Object.assign(new subclass(), ada),
  ]);
  @Validated({ groups: [Default, 'create'] })
  class Several {
    other(@Positive() _id: number) {}
    take(@NotBlank({ groups: ['create'] }) name: string) {
      received.push(name);
    }
  }
  enforced(
    "a class's name that only one method has",
    provider(() => Several, take),
    ['', 'Ada'],
  );

  warned(
    'a misspelt name',
    'unused-group',
    body([named('create')], inGroups('creat')),
    body([named('create')], inGroups('create')),
    users,
  );
  warned(
    'a misspelt step',
    'unused-group',
    body([named('late')], inGroups(V.groupSequence(Default, 'lat'))),
    body([named('late')], inGroups('late')),
    users,
  );
  warned(
    "a misspelt name on a service's built-in",
    'unused-group',
    service([Number, Positive({ groups: ['a'] })], inGroups('b')),
    service([Number, Positive({ groups: ['a'] })], inGroups('a')),
    signs,
  );
  warned(
    'a constrained class',
    'unused-group',
    service([User, Valid()], inGroups(User)),
    service([User, Valid()]),
    users,
  );
  warned('a misspelt conversion', 'unused-group', converted('brif'), converted('brief'), users);
  const sequenced = (step: string) => body([dto({}, named('late'), V.DefaultGroupSequence([Default, step]))]);
  warned('a misspelt step of a default sequence', 'unused-group', sequenced('lat'), sequenced('late'), users);
  warned("'default' on a property", 'default-group-case', body([named('default')]), body([named(Default)]), users);
  warned(
    "'DEFAULT' on a parameter",
    'default-group-case',
    service([Number, Positive({ groups: ['DEFAULT'] })]),
    service(positive),
    signs,
  );
  refused(
    'a default sequence without Default',
    /leaves out Default/,
    body([dto({}, named('late'), V.DefaultGroupSequence(['late']))]),
    sequenced('late'),
    users,
  );
});

describe('where a rule stands', () => {
  class Constructed {
    constructor(@NotBlank() readonly name: string) {}
  }
  class Static {
    @NotBlank() static title: string;
  }
  warned('a constructor property', 'misplaced-constraint', body([Constructed]), body([User]), users);
  warned(
    'the same without @Validated',
    'misplaced-constraint',
    body([Constructed], { onClass: [] }),
    body([User]),
    users,
  );
  warned(
    'the same beneath a body',
    'misplaced-constraint',
    field([Constructed, NotNull()]),
    field([User, Valid()]),
    users,
  );
  warned('a static property', 'misplaced-constraint', body([Static]), body([User]), users);
  refused(
    'a constructor property under @Valid',
    /constructor parameter/,
    service([Constructed, Valid()]),
    service([User, Valid()]),
    users,
  );

  class Minified {
    constructor() {
      renamed(this, User);
    }
  }
  refused("Nest's PartialType", /PartialType/, body([PartialType(User)]), body([V.PartialOf(User)]), users);
  warned('the same once minified', 'mapped-type', body([class extends Minified {}]), body([V.PartialOf(User)]), users);
  warned(
    'the same with rules of its own',
    'mapped-type',
    body([dto({ n: positive }, Minified)]),
    body([dto({ n: positive }, V.PartialOf(User))]),
    users,
  );

  class Foreign {
    name: string;
  }
  const mapped = (type, properties) => ({ options: { mappings: [V.mapConstraints(type, { properties })] } });
  enforced('a mapping', body([Foreign], mapped(Foreign, { name: NotBlank() })), users);
  warned(
    'a mapping that gives no type',
    'erased-type',
    body([Foreign], mapped(Foreign, { name: NotNull() })),
    body([Foreign], mapped(Foreign, { name: V.IsString() })),
    [{ name: 5 }, ada],
  );

  const closed = dto({ lead: [User, Valid({ unknownProperties: 'reject' })] });
  const extra = [{ lead: { ...ada, admin: true } }, { lead: ada }] as const;
  enforced("'reject' under a mapping's Valid", body([closed], mapped(closed, { lead: user })), extra);
  enforced("'reject' under a subclass's Valid", body([dto({ lead: [User, Valid()] }, closed)]), extra);
  const grouped = dto({ lead: [User, Valid({ unknownProperties: 'reject', groups: [Default] })] });
  enforced("a group's 'reject' under a subclass's Valid", body([dto({ lead: [User, Valid()] }, grouped)]), extra);
  const Pet = dto({ kind: [String, NotNull()] });
  const tagged = dto({
    pet: [Pet, Valid({ discriminator: { property: 'kind', types: { dog: dto({ age: positive }, Pet) } } })],
  });
  enforced("variants under a subclass's Valid", body([dto({ pet: [Pet, Valid()] }, tagged)]), [
    { pet: { kind: 'dog', age: -1 } },
    { pet: { kind: 'dog', age: 1 } },
  ]);
});

describe('providers', () => {
  const Base = serviceClass(positive);
  const Bound = (_target, _key, { value }: PropertyDescriptor) => ({
    configurable: true,
    get() {
      return value.bind(this);
    },
  });
  const Timed = (_target, key, descriptor: PropertyDescriptor) => {
    const inner = descriptor.value;
    descriptor.value = {
      [key](...args) {
        return inner.apply(this, args);
      },
    }[key];
  };
  class Overriding extends Base {
    take(input: number) {
      received.push(input);
    }
  }
  class Arrow extends Base {
    take = (input: number) => received.push(input);
  }
  const scoped = (scope: Scope) => () => Reflect.decorate([Injectable({ scope })], class extends Base {});

  enforced(
    'a subclass',
    provider(() => class extends Base {}, take),
    signs,
  );
  enforced(
    'an override',
    provider(() => Overriding, take),
    signs,
  );
  enforced(
    'an arrow field that overrides',
    provider(() => Arrow, take),
    signs,
  );
  enforced(
    'a Mixin',
    provider(() => dto({}, V.Mixin(Base)), take),
    signs,
  );
  enforced(
    'a factory',
    provider(() => ({ provide: 'made', useFactory: () => new Base() }), take),
    signs,
  );
  enforced(
    'a value',
    provider(() => ({ provide: 'given', useValue: new Base() }), take),
    signs,
  );
  enforced('a transient one', provider(scoped(Scope.TRANSIENT), take), signs);
  enforced('a request-scoped one', provider(scoped(Scope.REQUEST), take), signs);
  enforced('a decorator that returns a getter', service(positive, { onMethod: [Bound] }), signs);
  enforced('a wrapper with rest parameters', service(positive, { onMethod: [Timed] }), signs);
  enforced('the same around a handler', body([User], { onMethod: [Timed] }), users);
  warned(
    'a frozen arrow field',
    'frozen-method',
    provider(() => ({ provide: 'given', useValue: Object.freeze(new Arrow()) }), take),
    provider(() => Arrow, take),
    signs,
  );

  @Validated()
  class Setter {
    @Reflect.metadata('kept', true) set size(@Positive() size: number) {
      received.push(size);
    }
  }
  warned(
    "a setter's parameter",
    'constrained-setter',
    provider(
      () => Setter,
      (pool, size) => (pool.size = size),
    ),
    service(positive),
    signs,
  );

  @Validated()
  class Field {
    @Positive() take = (_input: number) => 0;
  }
  @Validated()
  class OnClass {
    static take(@Positive() _input: number) {}
  }
  refused(
    'an arrow field',
    /function-valued field/,
    provider(() => Field, take),
    service(positive),
    signs,
  );
  refused(
    'a static method',
    /static member/,
    provider(() => OnClass, take),
    service(positive),
    signs,
  );
});
