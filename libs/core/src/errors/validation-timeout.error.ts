import { brandClass } from '../shared/global-state.js';

/**
 * The async validators of one call did not finish within `limits.timeoutMs`.
 * @example `if (error instanceof ValidationTimeoutError) throw new GatewayTimeoutException();`
 */
export class ValidationTimeoutError extends Error {
  /** The name of the class, for logs. */
  override readonly name = 'ValidationTimeoutError';

  constructor(
    /** The limit that ran out. */
    readonly timeoutMs: number,
    waitingFor: readonly string[] = [],
  ) {
    super(
      `Validation did not finish within ${timeoutMs} ms${waitingFor.length ? `; waiting for ${waitingFor.join(', ')}` : ''}`,
    );
  }
}
brandClass(ValidationTimeoutError, 'ValidationTimeoutError');
