import { type ConstraintFactory, defineBuiltIn } from '../define-constraint.js';
import { isDateOnly, msPerDay, timeOf } from './support/iso-time.js';

function compareWithNow(name: string, passes: (time: number, now: number) => boolean): ConstraintFactory {
  return defineBuiltIn({
    name,
    accepts: ['date', 'string'],
    isValid: (value, context) => {
      const now = context.now().getTime();
      return passes(timeOf(value), isDateOnly(value) ? Math.floor(now / msPerDay) * msPerDay : now);
    },
  });
}

/**
 * Requires a Date or an ISO 8601 string before now. Now is the time on the validator's `clock`. A date without a time
 * is compared by the day in UTC, and a time without an offset is in UTC.
 * @example `@Past() birthday: Date;`
 */
export const Past = compareWithNow('Past', (time, now) => time < now);

/**
 * Requires a Date or an ISO 8601 string that is not after now. A date without a time is compared by the day in UTC, so
 * today passes.
 * @example `@PastOrPresent() signedAt: Date;`
 */
export const PastOrPresent = compareWithNow('PastOrPresent', (time, now) => time <= now);

/**
 * Requires a Date or an ISO 8601 string after now. Now is the time on the validator's `clock`. A date without a time is
 * compared by the day in UTC, and a time without an offset is in UTC.
 * @example `schedule(@Future() sendAt: Date)`
 */
export const Future = compareWithNow('Future', (time, now) => time > now);

/**
 * Requires a Date or an ISO 8601 string that is not before now. A date without a time is compared by the day in UTC, so
 * today passes.
 * @example `@FutureOrPresent() arrival: string;`
 */
export const FutureOrPresent = compareWithNow('FutureOrPresent', (time, now) => time >= now);
