import {
  type CallSettings,
  type Failure,
  getOrCreate,
  isPending,
  type MethodChecker,
  type Outcome,
  type ReportOnlyPart,
} from '../../../core/src/internal.js';
import { logFailedCheck } from '../faults/fault-log.js';
import type { ReportOnly } from '../options/report-only.js';

type Check = (settings: CallSettings) => Outcome;

export type Report = (failure: Failure, kind: 'parameters' | 'return') => void;

const partsByGroups = new WeakMap<object, readonly ReportOnlyPart[]>();

/**
 * The checker of a method under `reportOnly`. It runs the enforced checks, and if they pass, the reported checks.
 * Violations of the reported checks go to `report`, and the call counts as valid.
 */
export function reportingChecker(
  reportOnly: ReportOnly | undefined,
  checkerOf: (part?: ReportOnlyPart) => MethodChecker,
  report: Report,
): MethodChecker {
  // An unknown value, which start-up refuses, leaves everything enforced.
  if (reportOnly !== true && reportOnly !== 'results' && !Array.isArray(reportOnly)) return checkerOf();
  const [enforced, reported] =
    typeof reportOnly === 'object' ? partsOf(reportOnly).map(checkerOf) : [undefined, checkerOf()];
  const enforcesArguments = reportOnly === 'results' ? reported : enforced;
  const reportsArguments = reportOnly === 'results' ? undefined : reported;
  return {
    checksParameters: Boolean(enforced?.checksParameters || reported?.checksParameters),
    checksReturnValue: Boolean(enforced?.checksReturnValue || reported?.checksReturnValue),
    checkParameters: (args, settings) =>
      ifValid(enforcesArguments?.checkParameters(args, settings), () =>
        reportOn(
          (given) => reportsArguments?.checkParameters(args, given),
          settings,
          (failure) => report(failure, 'parameters'),
        ),
      ),
    checkReturnValue: (value, args, settings) =>
      ifValid(enforced?.checkReturnValue(value, args, settings), () =>
        reportOn(
          (given) => reported?.checkReturnValue(value, args, given),
          settings,
          (failure) => report(failure, 'return'),
        ),
      ),
  };
}

function partsOf(reported: Extract<ReportOnly, object>): readonly ReportOnlyPart[] {
  return getOrCreate(partsByGroups, reported, (): ReportOnlyPart[] => [
    { reported, checks: 'enforced' },
    { reported, checks: 'reported' },
  ]);
}

function ifValid(outcome: Outcome, next: () => Outcome): Outcome {
  if (!isPending(outcome)) return outcome ?? next();
  // `then` may return a pending outcome here: the promise adopts its verdict, as with any thenable.
  return outcome.then((failure) => failure ?? next(), rethrow) as Outcome;
}

/**
 * Runs a reported check. The call waits for its verdict, because the method's body may change what the validators look
 * at.
 */
function reportOn(check: Check, settings: CallSettings, report: (failure: Failure) => void): Outcome {
  const onVerdict = (failure: Failure | undefined): undefined => void (failure && report(failure));
  // An error in the check is only logged. The cancellation of a stream is not such an error, and is passed on.
  const onError = (error: unknown): undefined =>
    settings.signal?.aborted ? rethrow(error) : void logFailedCheck(error);
  try {
    const outcome = check(settings);
    return isPending(outcome) ? outcome.then(onVerdict, onError) : onVerdict(outcome);
  } catch (error) {
    return onError(error);
  }
}

function rethrow(error: unknown): never {
  throw error;
}
