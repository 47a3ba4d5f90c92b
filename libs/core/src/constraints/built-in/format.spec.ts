import { expect, it } from '@jest/globals';
import { IsoDate, IsoDateTime, Json, Uuid } from 'nestjs-method-validation/core';
import {
  checkerOf,
  describeConstraint,
  describeMistakes,
  report,
  notStrings,
} from '../../../../../test/support/constraint-skeleton.js';

const wrongTypes = notStrings;
const uuid = '0191c7a2-5b3e-7c1d-9f00-3a5e8d2b4c6f';

describeConstraint('Uuid', Uuid(), {
  accepted: [uuid, uuid.toUpperCase()],
  rejected: ['', uuid.slice(1), `${uuid}\n`, uuid.replace('f', 'g'), uuid.replaceAll('-', '')],
  wrongTypes: [...wrongTypes, [uuid]],
  message: 'must be a UUID',
});
describeConstraint('IsoDate', IsoDate(), {
  accepted: ['2024-02-29', '0000-02-29', '9999-12-31'],
  rejected: ['2025-02-29', '2025-13-01', '2025-00-01', '2025-01-00', '2025-1-1', '2025-01-01T00:00:00Z'],
  wrongTypes: wrongTypes.filter((value) => !(value instanceof Date)),
  message: 'must be a date such as 2030-12-31',
});
describeConstraint('IsoDateTime', IsoDateTime(), {
  accepted: ['2025-01-01T00:00:00Z', '2025-01-01t10:20:30.123456-08:00', '2016-12-31T23:59:60Z'],
  rejected: [
    '2025-01-01',
    '2025-01-01T00:00Z',
    '2025-01-01T00:00:00',
    '2025-01-01 00:00:00Z',
    '2025-02-30T00:00:00Z',
    '2025-01-01T24:00:00Z',
    '2025-01-01T10:00:60Z',
    '2025-01-01T10:00:00+24:00',
  ],
  wrongTypes: wrongTypes.filter((value) => !(value instanceof Date)),
  message: 'must be a date and time such as 2030-12-31T23:59:00Z',
});
describeConstraint('Json', Json(), {
  accepted: ['{}', 'null', ' 1 ', '"a"'],
  rejected: ['', '{a:1}', '[1,]', 'undefined'],
  wrongTypes,
  message: 'must be valid JSON',
});
describeConstraint('Json with requiredKeys', Json({ requiredKeys: ['length'] }), {
  accepted: ['{"length":null}'],
  rejected: ['{}', '[]', '"a"', 'null', '{'],
  wrongTypes,
  message: 'must be a JSON object with the key "length"',
});

it('names each missing key, and no key where the text is not JSON', () => {
  const requiredKeys = ['host', 'port', 'constructor'];
  const check = checkerOf(Json({ requiredKeys }));
  expect(check('{"port":1}').map(({ params }) => params)).toEqual([
    { requiredKeys, missingKey: 'host' },
    { requiredKeys, missingKey: 'constructor' },
  ]);
  expect(report(check('{'))).toEqual(['value: must be valid JSON']);
});

it('reads JSON up to 250,000 levels deep, and counts neither siblings nor brackets in strings', () => {
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  const texts = [
    nested(250_000),
    `[${'{},'.repeat(300_000)}1]`,
    JSON.stringify(`"${nested(300_000)}`),
    nested(250_001),
  ];
  expect(texts.map((text) => checkerOf(Json())(text).length)).toEqual([0, 0, 0, 1]);
});

describeMistakes([[Json({ requiredKeys: 'host' as never }), 'requiredKeys must list strings']]);
