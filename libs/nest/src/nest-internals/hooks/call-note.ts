import type { ExecutionContext } from '@nestjs/common';
import { sharedKey } from '../../../../core/src/internal.js';
import type { Endpoint } from './handler-calls.js';

/** What Nest leaves for us on the array of a handler's arguments. */
export interface Note {
  readonly endpoint: Endpoint;
  readonly context: ExecutionContext;
  /** A library's handler that decorates no parameter gets the arguments of the call as they are. */
  readonly takesContextArgs: boolean;
}

export const noteKey = sharedKey('EndpointCall');

export function noteOn(args: unknown[] | undefined): Note | undefined {
  return (args as Record<symbol, Note | undefined> | undefined)?.[noteKey];
}
