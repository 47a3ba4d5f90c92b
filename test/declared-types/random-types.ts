import fc from 'fast-check';

/** A type as TypeScript writes it, with a JSON Schema that was built beside it and not from it. */
export interface RandomType {
  readonly text: string;
  readonly schema: (closed: boolean) => object;
  /** Values of the type, and some that miss it narrowly. */
  readonly value: fc.Arbitrary<unknown>;
}

interface Property {
  readonly key: string;
  readonly optional: boolean;
  readonly type: RandomType;
}

const stray = fc.constantFrom<unknown>(null, '', 'a', '1', 'x', 0, 1, 1.5, true, false, [], [1], ['a'], {}, { a: 1 });
const mostly = (value: fc.Arbitrary<unknown>) =>
  fc.oneof({ arbitrary: value, weight: 12 }, { arbitrary: stray, weight: 1 });
const typeOf = (text: string, schema: RandomType['schema'], value: fc.Arbitrary<unknown>): RandomType => ({
  text,
  schema,
  value: mostly(value),
});
const literals = (...values: unknown[]) =>
  typeOf(
    values.map((value) => JSON.stringify(value)).join(' | '),
    () => ({ enum: values }),
    fc.constantFrom(...values),
  );

const leaves = [
  typeOf('string', () => ({ type: 'string' }), fc.constantFrom('', 'a', '1')),
  typeOf('string & { brand: 1 }', () => ({ type: 'string' }), fc.constant('a')),
  typeOf('number', () => ({ type: 'number' }), fc.constantFrom(0, 1, 2.5)),
  typeOf('boolean', () => ({ type: 'boolean' }), fc.boolean()),
  typeOf('Level', () => ({ enum: [0, 1] }), fc.constantFrom(0, 1, 'Low')),
  typeOf('Colour', () => ({ enum: ['red', 'blue'] }), fc.constantFrom('red', 'blue', 'Red')),
  literals('a', 'b'),
  literals('x', 1, true),
];

function objectOf(text: string, properties: readonly Property[]): RandomType {
  const required = properties.filter(({ optional }) => !optional).map(({ key }) => key);
  const whole = fc.record(Object.fromEntries(properties.map(({ key, type }) => [key, type.value])), {
    requiredKeys: required,
    noNullPrototype: true,
  });
  const altered = fc.tuple(whole, fc.nat(15)).map(([value, choice]) => {
    if (choice === 0) return { ...value, extra: 1 };
    return choice === 1 ? Object.fromEntries(Object.entries(value).slice(1)) : value;
  });
  const schema = (closed: boolean) => ({
    type: 'object',
    properties: Object.fromEntries(properties.map(({ key, type }) => [key, type.schema(closed)])),
    required,
    additionalProperties: !closed,
  });
  return typeOf(text, schema, altered);
}

const unionOf = (members: readonly RandomType[]) =>
  typeOf(
    members.map(({ text }) => `(${text})`).join(' | '),
    (closed) => ({ anyOf: members.map(({ schema }) => schema(closed)) }),
    fc.oneof(...members.map(({ value }) => value)),
  );

const bodyOf = (properties: readonly Property[]) =>
  `{ ${properties.map(({ key, optional, type }) => `${key}${optional ? '?' : ''}: ${type.text};`).join(' ')} }`;

/** Makes `count` types from a seed, with the declarations that they refer to. */
export function randomTypes(seed: number, count: number) {
  const declarations = ['export enum Level { Low, High }', "export enum Colour { Red = 'red', Blue = 'blue' }"];
  const definitions: Record<string, RandomType['schema']> = {};
  const numbers = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: count * 400 });
  const below = (limit: number) => numbers.pop()! % limit;
  const declare = (write: (name: string) => string) => {
    const name = `T${declarations.length}`;
    declarations.push(`export ${write(name)}`);
    return name;
  };

  const propertiesOf = (depth: number, keys = ['a', 'b', 'c'].slice(below(3))): Property[] =>
    keys.map((key) => ({ key, optional: below(3) === 0, type: anyType(depth - 1) }));
  const named = (properties: readonly Property[]) =>
    declare((name) => `${below(2) ? 'class' : 'interface'} ${name} ${bodyOf(properties)}`);
  const namedObject = (properties: readonly Property[]) => objectOf(named(properties), properties);
  const listOf = (text: string, { schema, value }: RandomType) =>
    typeOf(text, (closed) => ({ type: 'array', items: schema(closed) }), fc.array(value, { maxLength: 2 }));
  const recordOf = (text: string, { schema, value }: RandomType) =>
    typeOf(
      text,
      (closed) => ({ type: 'object', additionalProperties: schema(closed) }),
      fc.dictionary(fc.constantFrom('k', 'a'), value, { noNullPrototype: true }),
    );

  const composites: ((depth: number, inner: () => RandomType) => RandomType)[] = [
    (_, inner) => unionOf([inner(), typeOf('null', () => ({ type: 'null' }), fc.constant(null))]),
    (_, inner) => unionOf([inner(), inner()]),
    (_, inner, member = inner()) => listOf(`${below(2) ? 'Array' : 'ReadonlyArray'}<${member.text}>`, member),
    (_, inner, member = inner()) => recordOf(`Record<string, ${member.text}>`, member),
    (_, inner) => {
      const [first, second] = [inner(), inner()];
      const [tail, minItems, isOpen] = (
        [
          [`(${second.text})`, 2],
          [`(${second.text})?`, 1],
          [`...(${second.text})[]`, 1, true],
        ] as const
      )[below(3)];
      const schema = (closed: boolean) => ({
        type: 'array',
        minItems,
        prefixItems: [first.schema(closed), second.schema(closed)],
        items: isOpen ? second.schema(closed) : false,
      });
      const value = fc.tuple(first.value, second.value, second.value, fc.constantFrom(2, 2, 2, 1, 3));
      return typeOf(
        `[${first.text}, ${tail}]`,
        schema,
        value.map((members) => members.slice(0, members[3])),
      );
    },
    (depth) => namedObject(propertiesOf(depth)),
    (depth, _, properties = propertiesOf(depth)) => objectOf(bodyOf(properties), properties),
    (depth) => {
      const properties = propertiesOf(depth, ['a', 'b']);
      const source = named(properties);
      return [
        objectOf(
          `Partial<${source}>`,
          properties.map((property) => ({ ...property, optional: true })),
        ),
        objectOf(
          `Required<${source}>`,
          properties.map((property) => ({ ...property, optional: false })),
        ),
        objectOf(`Pick<${source}, 'a'>`, properties.slice(0, 1)),
        objectOf(`Omit<${source}, 'a'>`, properties.slice(1)),
      ][below(4)];
    },
    (depth) => {
      const [left, right] = [propertiesOf(depth, ['a']), propertiesOf(depth, ['b'])];
      return objectOf(`${named(left)} & ${named(right)}`, [...left, ...right]);
    },
    (_, inner, type = inner()) => {
      const generic = declare((name) => `${below(2) ? 'class' : 'interface'} ${name}<Item> { item: Item }`);
      return objectOf(`${generic}<${type.text}>`, [{ key: 'item', optional: false, type }]);
    },
    (depth) =>
      unionOf(
        ['one', 'two'].map((tag) =>
          namedObject([{ key: 'kind', optional: false, type: literals(tag) }, ...propertiesOf(depth)]),
        ),
      ),
    (_, inner, type = inner()) => {
      const value = fc.record({ a: type.value, k: type.value }, { requiredKeys: ['a'], noNullPrototype: true });
      const schema = (closed: boolean) => ({
        type: 'object',
        required: ['a'],
        additionalProperties: type.schema(closed),
      });
      return typeOf(`{ a: ${type.text}; [key: string]: ${type.text} }`, schema, value);
    },
  ];
  const anyType = (depth: number): RandomType =>
    depth === 0 || below(5) === 0
      ? leaves[below(leaves.length)]
      : composites[below(composites.length)](depth, () => anyType(depth - 1));

  /** At the top only, since a union may lead to a recursive type just where its members differ in kind. */
  const recursive = (): RandomType => {
    const own = propertiesOf(2, ['a']);
    const name = `R${declarations.length}`;
    const nodeOf = (value: fc.Arbitrary<unknown>, choice: number) => {
      const self = typeOf(name, () => ({ $ref: `#/$defs/${name}` }), value);
      const next = [self, listOf(`${name}[]`, self), unionOf([leaves[0], self, listOf(`${name}[]`, self)])][choice];
      return [...own, { key: 'next', optional: true, type: next }];
    };
    const choice = below(3);
    const last = objectOf(name, own).value;
    const type = objectOf(name, nodeOf(objectOf(name, nodeOf(last, choice)).value, choice));
    declarations.push(`export ${below(2) ? 'class' : 'interface'} ${name} ${bodyOf(nodeOf(last, choice))}`);
    definitions[name] = type.schema;
    return type;
  };

  const types = Array.from({ length: count }, (_, index) => (index % 8 === 0 ? recursive() : anyType(3)));
  return { types, declarations, definitions };
}
