import { describe, expect, it } from '@jest/globals';
import { analyseSources, loadSources } from '../../../../test/support/declared-types.js';
import { methodsOf, propertiesOf } from '../../../../test/support/type-text.js';

const imports = `
  import { applyDecorators, Body, Controller, createParamDecorator, Get, Param, Post, Query, Req } from '@nestjs/common';
  import { Ctx, GrpcStreamMethod, MessagePattern, Payload } from '@nestjs/microservices';
  import { SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
  import { Allow, defineConstraint, Each, NotNull, Positive, Returns, Sensitive } from 'nestjs-method-validation';
  import { SkipValidation, Valid, Validated } from 'nestjs-method-validation';
  import * as v from 'nestjs-method-validation';
  import { BehaviorSubject, Observable } from 'rxjs';
`;
const unchecked = 'any?|null';

describe('the methods of a class', () => {
  const analysis = analyseSources(`${imports}
    type Fn = () => void;
    export class Dto { n!: number }
    export class Named { n!: number }
    const User = createParamDecorator(() => 1);
    const IdParam = () => Param('id');
    const Api = () => applyDecorators(Controller(), Validated());
    const Even = defineConstraint({ name: 'Even', isValid: () => true });
    const small = v.Max(3);
    function Documented() { return applyDecorators(small); }
    const Min = (): ParameterDecorator => () => {};

    @Api() export class Http {
      @Post() place(@Body() dto: Dto, @Req() request: Fn, @User() user: Fn, @Query('n') n = 1): Fn { throw 1; }
      @Get() find(@IdParam() id: number, @Query('q') q?: string) {}
      @Get() @SkipValidation() skipped(@Body() body: Fn) {}
      helper(callback: Fn) {}
    }
    @Controller() export class Messages {
      @MessagePattern('a') implicit(dto: Dto, context: Fn) {}
      @MessagePattern('b') placed(@Ctx() context: Fn, @Payload() ids: number[]) {}
      @MessagePattern('c') custom(@User() user: Fn) {}
      @GrpcStreamMethod() stream(@Payload() messages: Observable<Dto>) {}
    }
    @WebSocketGateway() export class Gateway { @SubscribeMessage('a') on(client: Fn, dto: Dto) {} }

    @Validated() export class Service {
      own(@Even() a: number, @small b: number, @Documented() c: number, @Min() d: number, e: Fn) {}
      marked(@Sensitive() a: Fn, @Allow() b: Fn, @Allow() @NotNull() c: Fn) {}
      rest(@Each(Positive()) ...ids: number[]) {}
      named(@Valid(() => Named) value: unknown) {}
      over(a: string): void;
      over(a: number): void;
      over(@NotNull() a: string | number) {}
      @Returns(Valid()) async promised(): Promise<Dto | null> { return null; }
      @Returns(Valid()) observed(): Observable<Dto[]> { throw 1; }
      @Returns(Positive()) subject(): BehaviorSubject<number> { throw 1; }
      @Returns(Positive()) async *generated() { yield Math.random(); }
      @Returns(Allow(), NotNull()) allowed(): Fn { throw 1; }
    }

    @Validated() abstract class Store<T> { save(@Valid() item: T) {} find(@Positive() id: number) {} }
    export class Dtos extends Store<Dto> { override find(id: 1 | 2) {} }
    function Crud<T>(type: new () => T) {
      @Validated() class Base { @Post() create(@Body() body: T) {} }
      return Base;
    }
    export class Mixed extends Crud(Dto) {}
    export default class OneMethod { @Validated() run() {} }
    @Validated() export class Empty {}
    export class Unrelated { run(callback: Fn) {} }
  `);

  it('cause no error for what is not enforced', () => {
    expect(analysis.errors).toEqual([]);
  });

  it("have the types of a handler's input alone", () => {
    expect(methodsOf(analysis, 'Http')).toEqual({
      place: ['Dto', unchecked, unchecked, 'number?', unchecked],
      find: ['number', 'string?', unchecked],
    });
    expect(methodsOf(analysis, 'Messages')).toEqual({
      implicit: ['Dto', unchecked, unchecked],
      placed: [unchecked, 'array<number>', unchecked],
      custom: [unchecked, unchecked],
      stream: [unchecked, unchecked],
    });
    expect(methodsOf(analysis, 'Gateway')).toEqual({ on: [unchecked, 'Dto', unchecked] });
  });

  it('have the types of constrained parameters and results', () => {
    expect(methodsOf(analysis, 'Service')).toEqual({
      own: ['number', 'number', 'number', unchecked, unchecked, unchecked],
      marked: [unchecked, unchecked, unchecked, unchecked],
      rest: ['array<number>', unchecked],
      named: [unchecked, unchecked],
      over: ['<string | number>', unchecked],
      promised: ['Dto|null'],
      observed: ['array<Dto>'],
      subject: ['number'],
      generated: ['number'],
      allowed: [unchecked],
    });
    expect(propertiesOf(analysis, 'Named')).toEqual({ n: 'number' });
  });

  it('include inherited ones, with type arguments filled in', () => {
    expect(methodsOf(analysis, 'Dtos')).toEqual({ save: ['Dto', unchecked], find: ['(1,2)', unchecked] });
    expect(methodsOf(analysis, 'Mixed')).toEqual({ create: ['Dto', unchecked] });
  });

  it('are listed for every validated class, and no other', () => {
    expect(
      analysis.classes
        .map(({ name }) => name)
        .sort()
        .join(' '),
    ).toBe('Dto Dtos Empty Gateway Http Messages Mixed Named OneMethod Service');
    expect(analysis.classes.find(({ name }) => name === 'OneMethod')?.location.path).toEqual(['default']);
  });
});

describe('the files of an application', () => {
  const service = (name: string, exported = 'export') =>
    `import { Validated } from 'nestjs-method-validation'; @Validated() ${exported} class ${name} {}\n`;
  const table = "import { declaredTypes } from './declared-types.js';\n";

  it('are those that it imports, lazily too, but not for types alone and not tests', () => {
    const { classes, errors } = analyseSources({
      'main.ts': "import './app.js'; import './setup.js'; await 1;",
      'app.ts': `${table} import './used.js'; import type { Typed } from './typed.js'; () => import('./lazy.js');`,
      'app.spec.ts': `import './app.js'; ${service('InTest')}`,
      'setup.ts': service('Setup'),
      'used.ts': service('Used'),
      'lazy.ts': service('Lazy'),
      'typed.ts': service('Typed'),
      'other/main.ts': `import '../used.js'; ${service('Other')}`,
    });
    expect(classes.map(({ name }) => name)).toEqual(['Lazy', 'Setup', 'Used']);
    expect(errors).toEqual([]);
  });

  it('include a file named like product-spec.ts, unless only tests import it', () => {
    const { classes, errors } = analyseSources({
      'app.ts': `${table} import './lab-test.js';`,
      'lab-test.ts': `import { Valid, Validated } from 'nestjs-method-validation';
        import type { Spec } from './product-spec.js';
        @Validated() export class Lab { add(@Valid() spec: Spec) {} }`,
      'product-spec.ts': 'export class Spec { n!: number }',
      'app.int-spec.ts': `import './app.js'; import './base-test.js'; ${service('InTest')}`,
      'base-test.ts': service('Base'),
      'app.e2e-spec.ts': `import './app.js'; ${service('EndToEnd')}`,
      'all-tests.ts': "import './app.e2e-spec.js';",
    });
    expect(classes.map(({ name }) => name).sort()).toEqual(['Lab', 'Spec']);
    expect(errors).toEqual([]);
  });

  it('cause an error that says what to rename where a DTO is in a test', () => {
    const { errors } = analyseSources({
      'app.ts': `${table} import { Valid, Validated } from 'nestjs-method-validation';
        import { Spec } from './product.spec.js';
        @Validated() export class Lab { add(@Valid() spec: Spec) {} }`,
      'product.spec.ts': 'export class Spec { n!: number }',
    });
    expect(errors).toMatchObject([{ message: expect.stringContaining('whose name does not end in spec.ts') }]);
  });

  it.each([
    ['waits at its top level', `${table}${service('A')} await start();`, 'starts the application'],
    ['calls a function at its top level', `${table}${service('A')} void start();`, 'starts the application'],
    [
      'does not export a class',
      `${table}${service('A', '')}`,
      'not exported, so its types cannot be enforced. Export it',
    ],
  ])('cause an error where one %s', (_, text, problem) => {
    const { classes, errors } = analyseSources({ 'main.ts': text });
    expect(errors).toMatchObject([{ file: 'main.ts', line: 2, message: expect.stringContaining(problem) }]);
    expect(classes).toEqual([]);
  });

  it("find a library's class under the name that the project imports", () => {
    const analysis = analyseSources({
      'node_modules/bson/index.d.ts': 'export class Id { toHex(): string }',
      'node_modules/db/index.d.ts': "import { Id } from 'bson'; export namespace Types { export { Id } }",
      'node_modules/big/index.d.ts': 'declare class Big { private digits }\nexport = Big;',
      'node_modules/shared/index.d.ts': 'export class Address { city: string }',
      'source.ts': `
        import { NotNull } from 'nestjs-method-validation/core';
        import type { Types } from 'db';
        import Big from 'big';
        import { Address } from 'shared';
        export class Row { @NotNull() id!: Types.Id; price!: Big; address!: Address }`,
    });
    expect(analysis.classes.slice(1)).toEqual([
      { name: 'Id', location: { package: 'db', path: ['Types', 'Id'] }, isOptional: true },
      { name: 'Big', location: { package: 'big', path: ['default'] }, isOptional: true },
      { name: 'Address', location: { package: 'shared', path: ['Address'] }, properties: [expect.anything()] },
    ]);
  });
});

describe('the printed module', () => {
  it('loads each class, and keeps odd keys and literals', async () => {
    const { declaredTypes, Order, Shop } = await loadSources({
      'order.ts': `
        import { NotNull } from 'nestjs-method-validation/core';
        import type { Shop } from './sub/shop.js';
        export class Order { @NotNull() 'a"b'!: 7n | '\\n'; line!: Shop.Line; url?: URL }`,
      'sub/shop.ts': 'export namespace Shop { export class Line {} }',
    });
    expect(await Promise.all(declaredTypes.classes.map(({ load }) => load()))).toEqual([Order, Shop.Line, URL]);
    expect(declaredTypes.classes[0].properties?.[0].key).toBe('a"b');
    expect(declaredTypes.types).toContainEqual({ kind: 'literals', values: expect.arrayContaining([7n, '\n']) });
  });

  it('throws the build errors', async () => {
    const source = "import { NotNull } from 'nestjs-method-validation/core';\nclass Order { @NotNull() id!: 1 }";
    await expect(loadSources(source)).rejects.toThrow(
      /1 error:\n.*source\.ts:2:7 - Order is a class that is not exported/,
    );
  });
});
