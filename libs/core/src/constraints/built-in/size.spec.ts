import { CodePointLength, Length, Size } from 'nestjs-method-validation/core';
import { describeConstraint, describeMistakes, notStrings } from '../../../../../test/support/constraint-skeleton.js';

describeConstraint('Size', Size({ min: 2, max: 3 }), {
  accepted: [
    'ab',
    'abc',
    '😀',
    [1, 2],
    new Set('ab'),
    new Map([
      [1, 1],
      [2, 2],
    ]),
    new Uint8Array(3),
  ],
  rejected: ['a', '', '😀😀', [1, 2, 3, 4], new Set(), new Map(), new Uint8Array(4)],
  wrongTypes: [2, true, { length: 2 }, { size: 2 }, new DataView(new ArrayBuffer(2))],
  message: 'size must be between 2 and 3',
});
describeConstraint('Size with min', Size({ min: 1 }), {
  accepted: ['a'],
  rejected: [''],
  wrongTypes: [1],
  message: 'size must be at least 1',
});
describeConstraint('Size with max', Size({ max: 0 }), {
  accepted: [''],
  rejected: ['a'],
  wrongTypes: [0],
  message: 'size must be at most 0',
});
describeConstraint('Length', Length({ min: 1, max: 2 }), {
  accepted: ['a', '😀'],
  rejected: ['', 'a😀'],
  wrongTypes: notStrings,
  message: 'length must be between 1 and 2',
});
describeConstraint('CodePointLength', CodePointLength({ min: 2, max: 4 }), {
  accepted: ['ab', 'abcd', '😀😀😀😀', '\ud83d\ud83d', 'e\u0301'],
  rejected: ['😀', 'a', 'abcde', '😀😀😀😀😀'],
  wrongTypes: notStrings,
  message: 'length must be between 2 and 4',
});

describeMistakes([
  [Size({ min: 3, max: 2 }), 'min is above max'],
  [Size({}), 'it needs min, max or both'],
  [Length({ min: -1 }), 'min must be an integer, 0 or more'],
  [CodePointLength({ max: 1.5 }), 'max must be an integer, 0 or more'],
]);
