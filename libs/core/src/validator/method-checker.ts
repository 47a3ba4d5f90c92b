import type { CallSettings, Outcome } from '../runtime/call.js';

/** The checks of one method under one choice of groups. */
export interface MethodChecker {
  readonly checksParameters: boolean;
  readonly checksReturnValue: boolean;
  readonly checkParameters: (args: readonly unknown[], settings: CallSettings) => Outcome;
  /** `value` is the resolved value or one emitted item; `args` is the owner that conditions and validators see. */
  checkReturnValue(value: unknown, args: readonly unknown[], settings: CallSettings): Outcome;
}
