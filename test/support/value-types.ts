import { Collection } from '@mikro-orm/core';
import { Decimal } from 'decimal.js';
import { DateTime } from 'luxon';
import { Types } from 'mongoose';
import type { ValidatorOptions } from 'nestjs-method-validation/core';

export const valueTypes: ValidatorOptions<[Types.ObjectId, Decimal, DateTime, Collection<object>]>['valueTypes'] = [
  {
    type: Types.ObjectId,
    parse: (input) => Types.ObjectId.createFromHexString(String(input)),
    jsonSchema: { type: 'string' },
  },
  { type: Decimal, parse: (input) => new Decimal(input), unwrap: (decimal) => decimal.toFixed() },
  { type: DateTime, parse: (input) => DateTime.fromISO(String(input)), unwrap: (time) => time.toJSDate() },
  { type: Collection, unwrap: (items) => (items.isInitialized() ? items.getItems() : undefined) },
];
