import { describe, expect, it } from '@jest/globals';
import { analyseSources } from '../../../../test/support/declared-types.js';
import { propertiesOf } from '../../../../test/support/type-text.js';

const prelude = `
  import { Allow, Min, NotBlank, NotNull, PartialOf, PickOf, Mixin } from 'nestjs-method-validation/core';
  export class Line { @NotBlank() sku!: string; @Min(1) qty = 1; note?: string; total() {} }
  export class Stamp { @NotNull() at!: Date }
  export class Page<T> { items!: T[]; next?: string }
  export class Card { kind = 'card' as const; number!: string }
  enum Colour { Red = 'red', Blue = 'blue' }
  enum Level { Low, High = -2 }
  enum Computed { A = 'a'.length }
  declare const brand: unique symbol;
  interface Tree { name: string; children: Tree[] }
  interface Box<T> { value: T }
  interface Bank { kind: 'bank' | 'giro'; iban: string }
  interface Names extends Array<string> {}
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
  type Nested = Nested[] | symbol;
  type Growing<T> = { next?: Growing<T[]> };
  class Secret { key!: string }
`;

function analyseAll(cases: string[][], decorators = '') {
  const properties = cases.map(([type], index) => `${decorators} p${index}!: ${type};`);
  return analyseSources(`${prelude} export class Subject { @NotNull() id!: number;\n${properties.join('\n')} }`);
}

describe('a declared type', () => {
  const cases = [
    ['string', 'string'],
    ['number | undefined', 'number?'],
    ['boolean | null', 'boolean|null'],
    ['bigint', 'bigint'],
    ['Date', 'date'],
    ['String', 'string'],
    ["string & { __brand: 'Id' }", 'string'],
    ['Date & { [brand]: true }', 'date'],
    ["Line & { _type: 'line'; __tags?: Line[]; _typeBrand: true; _tagged: never }", 'Line'],
    ['Line & { __brand?: string; __tag: Stamp; readonly _type: typeof brand }', 'Line'],
    ['{ n: 1 } & { _typeOf?: (value: Stamp) => Stamp }', '{n: (1)}'],
    ['Date & { _branded: boolean }', 'date'],
    ['string[] & { _typeHint?: Line }', 'array<string>'],
    ["{ n: 1 } & { _tags: string[] } & { __brand: 'Id' }", '{n: (1), _tags: array<string>}'],
    ["{ n: 1 } & { _tags: string[]; __brand: 'Id' }", '{n: (1), _tags: array<string>}'],
    ['Line & { _tags: string[] }', 'Line'],
    ['{ n: 1 } & { _tags: string[] }', '{n: (1), _tags: array<string>}'],
    ['{ n: 1 } & { _brandName?: string }', '{n: (1), _brandName: string?}'],
    ["{ n: 1 } & { __typename: 'User' }", '{n: (1), __typename: (User)}'],
    ['`id-${number}`', 'string'],
    ['Uppercase<string>', 'string'],
    ["'a' | 'b'", '(a,b)'],
    ['true', '(true)'],
    ['-5n', '(-5)'],
    ["boolean | 'auto'", '(false,true,auto)'],
    ['Colour', '(red,blue)'],
    ['Level', '(0,-2)'],
    ['keyof Bank', '(kind,iban)'],
    ['any', 'any?|null'],
    ['unknown', 'any?|null'],
    ['{}', 'any'],
    ['object', '{...any?|null}'],
    ['null', 'never|null'],
    ['Json', 'any|null'],
    ['Line', 'Line'],
    ['readonly (Line | null)[]', 'array<Line|null>'],
    ['Names', 'array<string>'],
    ['ReadonlySet<number>', 'set<number>'],
    ['Map<Colour, Date>', 'map<(red,blue), date>'],
    ['readonly [string, number?, ...boolean[]]', '[string, number?, ...boolean]'],
    ['Record<string, Line>', '{...Line}'],
    ['Record<Colour, number>', '{red: number, blue: number}'],
    ['{ a: 1; [key: string]: number }', '{a: (1), ...number}'],
    ['Tree', 'Tree{name: string, children: array<Tree>}'],
    ['Box<Box<Date>>', '{value: {value: date}}'],
    ['Page<Line>', 'Page{items: array<Line>, next: string?}'],
    ['Partial<Line>', '{sku: string? from Line partial, qty: number? from Line partial, note: string? from Line}'],
    ["Pick<Line, 'qty'>", '{qty: number from Line}'],
    ["Required<Omit<Line, 'sku' | 'qty'>>", '{note: string from Line}'],
    ["Pick<Line, 'sku'> & Stamp & { n: 1 }", '{sku: string from Line, at: date from Stamp, n: (1)}'],
    ['{ [K in keyof Stamp]: boolean }', '{at: boolean}'],
    ['Card | Bank', 'by kind<Card | Bank{kind: (bank,giro), iban: string}>'],
    ["Card | Bank | 'cash'", '<(cash) | by kind<Card | Bank{kind: (bank,giro), iban: string}>>'],
    ['string | number[]', '<string | array<number>>'],
    ['Line | Stamp', '<Line | Stamp>'],
    ['string | Tree', '<string | Tree{name: string, children: array<Tree>}>'],
    ['Buffer', 'Buffer'],
    ['URL', 'URL'],
  ];
  const analysis = analyseAll(cases);

  it.each(cases.map((row, index) => [...row, `p${index}`]))('%s is read as %s', (_, expected, key) => {
    expect(propertiesOf(analysis, 'Subject')[key]).toBe(expected);
  });

  it('causes no error, and finds a global class on globalThis', () => {
    expect(analysis.errors).toEqual([]);
    expect(analysis.classes).toContainEqual({ name: 'Buffer', location: { path: ['Buffer'] } });
  });
});

describe('a type that cannot be enforced', () => {
  const cases = [
    ['symbol', 'symbol is a symbol'],
    ['Promise<Line>', 'is a promise'],
    ['{ a: { save: () => void }[] }', '() => void, at .a[].save, is a function'],
    ['Iterable<string>', 'has methods, but is not a class'],
    ['Computed', 'is an enum whose values are not known'],
    ['[...string[], number]', 'is a tuple with members after its rest'],
    ['string[] & { 0: string }', 'is an intersection of more than plain objects'],
    ['Secret[]', 'Secret, at [], is a class that is not exported. Export it'],
    ['Page<symbol>', 'at .items[], is a symbol'],
    ['Missing', 'does not resolve'],
    ['Nested', 'is a symbol'],
    ['Growing<string>', 'expands without end'],
  ];
  const { errors } = analyseAll(cases);
  const firstLine = prelude.split('\n').length + 1;

  it.each(cases.map((row, index) => [row[0], row[1], index] as const))(
    '%s is an error at its line',
    (_, text, index) => {
      const error = errors.find(({ line }) => line === firstLine + index);
      expect(error).toMatchObject({ file: 'source.ts', column: 2, message: expect.stringContaining(text) });
      expect(error?.message).toMatch(new RegExp(`^Subject.p${index} cannot be checked: .*or add Allow\\(\\)`));
    },
  );

  it('is left unchecked under @Allow()', () => {
    const allowed = analyseAll(cases, '@Allow()');
    const { id, ...others } = propertiesOf(allowed, 'Subject');
    expect(allowed.errors).toEqual([]);
    expect(new Set(Object.values(others))).toEqual(new Set(['any?|null']));
  });
});

describe('the properties of a class', () => {
  const analysis = analyseSources(`${prelude}
    class Base { id!: number }
    export class Account extends Base {
      @NotBlank() name!: string;
      static count = 0;
      private hash!: symbol;
      protected salt!: string;
      #pin = 1;
      greet = () => 'hello';
      get label() { return this.name; }
      get age() { return 1; }
      set age(years: number) {}
      @Allow() tags!: string[];
      constructor(public locale = 'en') { super(); }
    }
    export class Patch extends PartialOf(Line) { reason!: string }
    export class Both extends Mixin(PickOf(Line, ['qty']), Stamp) {}
  `);

  it('are its public data, inherited ones first', () => {
    expect(Object.entries(propertiesOf(analysis, 'Account'))).toEqual([
      ['id', 'number'],
      ['name', 'string'],
      ['age', 'number'],
      ['tags', 'array<string>'],
      ['locale', 'string?'],
    ]);
    expect(analysis.errors).toEqual([]);
  });

  it('follow PartialOf and its siblings', () => {
    expect(propertiesOf(analysis, 'Patch')).toEqual({
      sku: 'string?',
      qty: 'number?',
      note: 'string?',
      reason: 'string',
    });
    expect(propertiesOf(analysis, 'Both')).toEqual({ qty: 'number?', at: 'date' });
  });
});

describe('a constraint that no value of the type can pass', () => {
  it('is an error, be it built in, composed or inside Each', () => {
    const { errors } = analyseSources(`
      import { Allow, AnyOf, defineConstraint, Each, Email, IsInteger, Min, Size } from 'nestjs-method-validation/core';
      const Id = defineConstraint({ name: 'Id', composedOf: [IsInteger()] });
      const Even = defineConstraint({ name: 'Even', accepts: ['number'], isValid: () => true });
      export class Money {}
      export class Wrong {
        @Email() a?: number;
        @Each(Min(1)) b!: string[];
        @Id() c!: string;
        @Even() d!: boolean;
        @Each(Email()) e!: string;
        @Min(1) f!: { n: number };
      }
      export class Right {
        @Min(1) a!: string | number;
        @Size({ max: 1 }) b!: Set<number>;
        @Min(1) c!: Money;
        @AnyOf([Email(), Min(1)]) d!: string;
        @Allow() @Email() e!: number;
        @Id() f!: 1 | 2;
      }`);
    expect(errors.map(({ line, message }) => `${line} ${message.split(' can pass')[0]}`)).toEqual([
      '7 Wrong.a has Email, which no value of the type number',
      '8 Wrong.b has Min, which no value of the type string',
      '9 Wrong.c has Id, which no value of the type string',
      '10 Wrong.d has Even, which no value of the type boolean',
      '11 Wrong.e has Each, which no value of the type string',
      '12 Wrong.f has Min, which no value of the type { n: number; }',
    ]);
  });
});
