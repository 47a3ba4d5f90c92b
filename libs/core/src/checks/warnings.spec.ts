import { afterEach, describe, expect, it, jest } from '@jest/globals';
import * as V from '../index.js';
import { createValidator, Each, Email, mapConstraints, OneOf, Pattern, Positive, Returns, Valid } from '../index.js';
import { EngineValidator } from '../validator/engine-validator.js';
import { auditShortcut } from './audit-shortcut.js';
import { SharedInspection } from './shared-inspection.js';
import { warningsOf } from './element-warnings.js';
import { inspectMethod } from './inspection.js';
import { methodElements } from '../elements/element-queries.js';

afterEach(() => void jest.restoreAllMocks());

function logging(options: V.ValidatorOptions = {}) {
  const lines: string[] = [];
  return { lines, validator: new EngineValidator(options, undefined, (text) => lines.push(text)) };
}

class Person {
  @Email() age: number;
}

describe('a warning', () => {
  it('names the place, the remedy and the code, once', () => {
    const { lines, validator } = logging();
    validator.validateSync({}, { type: Person });
    validator.validateSync({}, { type: Person, partial: true });
    validator.setMappings([]);
    validator.validateSync({}, { type: Person });

    expect(lines).toEqual([
      expect.stringMatching(/^Person.age: no number can pass @Email\. .*@Allow\(\).*\. \[impossible-constraint\]$/),
    ]);
  });

  it('shares one entry with all others of its code', () => {
    class Wide {}
    for (let index = 0; index < 300; index++) {
      Reflect.decorate([Email(), Reflect.metadata('design:type', Number)], Wide.prototype, `p${index}`);
    }
    Positive({ groups: ['default'] })(Wide.prototype, 'last');
    const { lines, validator } = logging();
    validator.validateSync(new Wide());

    expect(lines).toEqual([
      expect.stringMatching(
        /^Wide.p0, Wide.p1, Wide.p2, Wide.p3, Wide.p4: .* And 295 more, which strict: true lists\.$/,
      ),
      expect.stringMatching(/^Wide.last: .*\[default-group-case\]$/),
    ]);
    expect(() => createValidator({ strict: true }).validateSync(new Wide())).toThrow('301 mistakes');
  });

  it('goes to the console outside Nest, once for all validators', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => undefined);
    for (const validator of [createValidator(), createValidator()]) validator.validateSync(new Person());
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^nestjs-method-validation: Person.age: /)]]);
  });

  it('can come from a rule source', () => {
    class Legacy {}
    const warning = { code: 'half-done', location: 'Legacy.id', problem: 'it runs in part', remedy: 'Rewrite it' };
    const ruleSources = [{ name: 'legacy', rulesFor: () => ({ warnings: [warning] }) }];
    const { lines, validator } = logging({ ruleSources });
    validator.validateSync(new Legacy());

    expect(lines).toEqual(['Legacy.id: it runs in part. Rewrite it. [half-done]']);
    expect(() => createValidator({ ruleSources, strict: true }).validateSync(new Legacy())).toThrow(lines[0]);
  });
});

describe('under strict, a warning is refused', () => {
  const strict = createValidator({ strict: true });
  const refusal = { name: 'ConstraintDeclarationError', problems: [{ code: 'impossible-constraint' }] };
  class People {
    add(@Email() _age: number) {}
  }
  class Named {
    @V.NotNull() name: string;
  }
  class Aged extends Named {
    @Email() age: number;
  }
  class Team {
    @Valid() lead: Named;
  }
  const mappings = [mapConstraints(Named, { properties: { name: Positive() } })];

  it.each<[string, () => unknown]>([
    ['by validate, each time', () => strict.validate(new Person()).catch(() => strict.validate(new Person()))],
    ['by validateProperty', () => strict.validateProperty(new Person(), 'age')],
    ['by validateParameters', () => strict.validateParameters(new People(), 'add', [1])],
    ['by describe', () => strict.describe(Person)],
    ['in a subclass that a cascade meets', () => strict.validate({ lead: new Aged() }, { type: Team })],
    ['in the mappings of a new validator', () => createValidator({ strict: true, mappings })],
    ['in later mappings', () => strict.setMappings(mappings)],
  ])('%s', (_where, act) => expect((async () => act())()).rejects.toMatchObject(refusal));
});

it('a method that start-up may skip has no problem and no warning', () => {
  const constraints = [
    ...[V.NotNull(), Email(), Positive(), V.Size({ max: 1 }), V.DecimalMin('1'), OneOf(['a']), V.AssertTrue()],
    ...[V.IsString(), V.IsInteger(), V.IsArray(), V.Allow(), Valid(), Positive({ groups: ['default'] })],
  ];
  class Sound {
    @Positive() id: number;
  }
  const { catalog } = new EngineValidator().engine;
  const verdicts = new Set<string>();
  for (const emitted of [String, Number, Date, Array, Set, Object, Promise, undefined, Sound, Person]) {
    for (const pair of constraints.flatMap((first, index) =>
      constraints.slice(index).map((second) => [first, second]),
    )) {
      class Service {
        plain(_value) {}
        rest(..._values) {}
        result() {}
      }
      for (const name of ['plain', 'rest']) {
        Reflect.defineMetadata('design:paramtypes', [emitted], Service.prototype, name);
        for (const constraint of pair) constraint(Service.prototype, name, 0);
      }
      const onResult = [Returns(...pair), Reflect.metadata('design:returntype', emitted)];
      Reflect.decorate(
        onResult,
        Service.prototype,
        'result',
        Object.getOwnPropertyDescriptor(Service.prototype, 'result'),
      );

      for (const name of ['plain', 'rest', 'result']) {
        const model = catalog.methodModel(Service, name);
        const { problems, models } = inspectMethod(catalog, model);
        const isSound = problems.length + warningsOf(catalog, methodElements(model), models, [model]).length === 0;
        const skips = auditShortcut(Service, catalog.sources, new SharedInspection(catalog).isSoundTarget)(name);
        verdicts.add(`${skips ? 'skipped' : 'audited'}, ${isSound ? 'sound' : 'faulty'}`);
      }
    }
  }
  expect([...verdicts].sort()).toEqual(['audited, faulty', 'audited, sound', 'skipped, sound']);
});

describe('a rule that is repeated', () => {
  const codesOf = (violations: V.Violation[]) => violations.map(({ code }) => code);

  it('by a subclass or a mapping runs once, and one that differs runs too', () => {
    class Base {
      @Pattern(/^a$/) @OneOf(['a']) @V.AnyOf([Email(), Pattern(/a/)]) code: string;
      @Each(Pattern(/^a$/), V.NotBlank({ payload: { level: 1 } })) tags: string[];
    }
    class Derived extends Base {
      @Pattern(/^a$/) @Pattern(/^a$/i) @OneOf(['a']) @V.AnyOf([Email(), Pattern(/a/)]) override code: string = 'b';
      @Each(Pattern(/^a$/), V.NotBlank({ payload: { level: 1 } })) override tags: string[] = [''];
    }
    const mappings = [mapConstraints(Derived, { properties: { code: OneOf(['a']) } })];

    expect(codesOf(createValidator({ mappings }).validateSync(new Derived()))).toEqual([
      ...['Pattern', 'OneOf', 'AnyOf', 'Pattern'],
      ...['Pattern', 'NotBlank'],
    ]);
  });

  it('by an override runs once', async () => {
    class Base {
      @Returns(Pattern(/^a$/)) find(@OneOf(['a']) code: string) {
        return code;
      }
    }
    class Derived extends Base {
      @Returns(Pattern(/^a$/)) override find(@OneOf(['a']) code: string) {
        return code;
      }
    }
    const validator = createValidator({ allowOverridingParameterConstraints: true });

    expect(codesOf(await validator.validateParameters(new Derived(), 'find', ['b']))).toEqual(['OneOf']);
    expect(codesOf(await validator.validateReturnValue(new Derived(), 'find', 'b'))).toEqual(['Pattern']);
  });
});
