/** A DTO for cascades. Each run of the matrix has its own, decorated by the release under test. */
export type Dto = new () => object;

class Money {
  cents = 5;
}

const texts = [
  ...['', ' ', 'a', 'abc', ' Abc ', 'abcdefgh', 'a,b', 'e\u0301', '😀😀', 'true', 'off', 'null', '{"a":1}', '[1]'],
  ...['0', '5', '-1', '1.5', '5.0', ' 5 ', '1e3', '0x10', '9007199254740993', '1,2'],
  ...['2001-02-03', '2001-02-30', '2999-02-03', '2001-02-03T04:05:06Z', '2001-02-03T04:05:06.789+01:00'],
  ...['2001-02-03T04:05', '2001-02-03T04:05:06', '2001-02-03T04:05:06+0100', '2001-02-03T24:00:00Z'],
  ...['ada@example.com', 'ada@localhost', 'é@example.com', 'a..b@example.com', `${'é'.repeat(40)}@example.com`],
  ...['https://example.com/a?b=c#d', 'http://localhost:3000', 'https://example.com:99999', 'http://1.2.3.256'],
  ...['https://xn--a.com', 'ftp://example.com', 'urn:a:b', 'example.com', '1.2.3.4', '::1'],
  ...['123e4567-e89b-42d3-a456-426614174000', '123e4567-e89b-12d3-c456-426614174000', '507f1f77bcf86cd799439011'],
  ...['4111111111111111', '9780306406157', 'DE89370400440532013000', 'EUR', 'DE', 'Europe/Berlin', '+4930123456'],
  ...['YWJj', '#fff', '1.2.3', '00:11:22:33:44:55', 'e30.e30.c2ln'],
];

const json = [
  ...[null, true, false, 0, 1, 5, -1, 1.5, 1e21, ...texts],
  ...[[], ['a'], ['a', 'a'], ['a', 'b', 'c', 'd'], [''], ['5'], [1, 2], [null], [['a']], [{}]],
  ...[[{ qty: 1 }], [{ qty: 0 }], [{ qty: 1, extra: 1 }], [{ $gt: '' }]],
  ...[{}, { a: 'a' }, { a: 1, b: 2, c: 3, d: 4 }, { a: { b: 1 } }, { length: 2 }, { $gt: '' }, { not: null }],
  ...[{ qty: 1 }, { qty: 0 }, { qty: '1' }, { qty: 1, extra: 1 }, { qty: 1, name: { not: null } }, { name: 'a' }],
  ...[
    { kind: 'line', qty: 1 },
    { kind: 'line', qty: 0 },
    { kind: 'other', qty: 1 },
  ],
].map((value) => JSON.stringify(value));

/** Each value by its name. They are made anew for each cell, so that no cell can change another's. */
export const values: Record<string, (Line: Dto) => unknown> = {
  ...Object.fromEntries(json.map((text) => [text, () => JSON.parse(text)])),
  undefined: () => undefined,
  NaN: () => NaN,
  Infinity: () => Infinity,
  '5n': () => 5n,
  'a function': () => () => 1,
  'a Date at midnight': () => new Date('2001-02-03T00:00:00Z'),
  'a future Date': () => new Date('2999-02-03T04:05:06Z'),
  'an invalid Date': () => new Date(NaN),
  'an empty Set': () => new Set(),
  'a Set': () => new Set(['a', 'b']),
  'a Map': () => new Map([['a', 1]]),
  'a typed array': () => new Uint8Array(2),
  'an iterator': () => [{ qty: 0 }].values(),
  'an object without a prototype': () => Object.assign(Object.create(null), { qty: 1 }),
  'a valid Line': (Line) => Object.assign(new Line(), { qty: 1 }),
  'an invalid Line': (Line) => Object.assign(new Line(), { qty: 0 }),
  'an instance of another class': () => new Money(),
};
