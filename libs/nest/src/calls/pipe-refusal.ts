import type { ExecutionContext } from '@nestjs/common';
import type { Violation } from '../../../core/src/index.js';
import { detailsOf } from '../../../core/src/internal.js';
import { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import { stateOf } from '../faults/exception-state.js';
import { translate } from '../faults/fault.js';
import type { ArgumentOrigin } from '../handlers/handler.js';
import type { PipeReplacement } from '../options/pipe-replacement.js';
import { acceptLanguageOf } from '../transports/transports.js';

/** Rethrows a handler's refusal as the pipe's exception, so that clients and filters do not notice a rewritten DTO. */
export async function refuseAsPipe(
  replacement: PipeReplacement,
  error: unknown,
  context: ExecutionContext,
): Promise<never> {
  if (error instanceof ConstraintViolationException && stateOf(error).options.format === 'nest') {
    const { violations, origins } = translate(
      stateOf(error).report,
      acceptLanguageOf(context, stateOf(error).options),
    ).report;
    const placed = violations.map((violation) => ({ violation, path: pathOf(violation, origins) }));
    if (origins) await replacement.refuse(placed, context.getType());
  }
  throw error;
}

/** The pipe starts at a DTO's properties. Any other argument goes by the name that the client knows. */
function pathOf(violation: Violation, origins: readonly ArgumentOrigin[] | undefined): string[] {
  const origin = origins?.find(({ index }) => index === detailsOf(violation)?.parameterIndex);
  const [parameter, ...inner] = violation.segments;
  const isInObject = origin && typeof inner[0] === 'string';
  return (isInObject ? inner : [origin?.name ?? origin?.in ?? parameter, ...inner]).map(String);
}
