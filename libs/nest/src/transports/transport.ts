import type { ArgumentsHost } from '@nestjs/common';
import type { ClientFault } from '../faults/fault.js';

/** How one kind of transport answers. None imports its package: each works with what the call hands over. */
export interface FaultTransport {
  acceptLanguage(host: ArgumentsHost): unknown;
  /** Sends the fault, or a bare server error without one. The result is the filter's. */
  answer(host: ArgumentsHost, fault: ClientFault | undefined): unknown;
}

export interface HasHeaders {
  readonly headers?: Readonly<Record<string, unknown>>;
}
