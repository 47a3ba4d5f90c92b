import { expect, it } from '@jest/globals';
import { NotBlank, NotEmpty, NotNull, Null } from 'nestjs-method-validation/core';
import {
  checkerOf,
  describeConstraint,
  describeMistakes,
  notStrings,
} from '../../../../../test/support/constraint-skeleton.js';

describeConstraint('Null', Null(), {
  accepted: [null],
  rejected: [0, '', false, NaN, {}],
  wrongTypes: [],
  message: 'must be null',
});

describeConstraint('NotNull', NotNull(), {
  accepted: [0, '', false, NaN, {}],
  rejected: [null],
  wrongTypes: [],
  absent: 'fails',
  message: 'must not be null',
});

it('NotNull with allowUndefined refuses only null', () => {
  const check = checkerOf(NotNull({ allowUndefined: true }));
  expect([undefined, null, 0].map((value) => check(value).length)).toEqual([0, 1, 0]);
});

describeConstraint('NotEmpty', NotEmpty(), {
  accepted: [' ', [undefined], new Set([1]), new Map([[1, 1]]), new Uint8Array(1)],
  rejected: ['', [], new Set(), new Map(), new Uint8Array(0)],
  wrongTypes: [1, true, Object.create({ length: 1, size: 1 }), new WeakSet()],
  absent: 'fails',
  message: 'must not be empty',
});

describeConstraint('NotBlank', NotBlank(), {
  accepted: ['a', ' a ', 'é', '\u200b', '\0'],
  rejected: ['', ' ', '\t\r\n', '\u00a0\u3000\ufeff'],
  wrongTypes: notStrings,
  absent: 'fails',
  message: 'must not be blank',
});

describeMistakes([[NotNull({ allowUndefined: 'yes' as never }), 'allowUndefined must be true or false']]);
