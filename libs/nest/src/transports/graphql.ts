import { INTERNAL_ERROR, VALIDATION_FAILED } from '../faults/failure-report.js';
import type { FaultTransport, HasHeaders } from './transport.js';

export const graphql: FaultTransport = {
  acceptLanguage: (host) => host.getArgByIndex<{ req?: HasHeaders } | undefined>(2)?.req?.headers?.['accept-language'],

  answer(_host, fault) {
    // graphql-js takes `extensions` from any error. Nest's Apollo driver would overwrite the code of an HttpException.
    const extensions = fault ? { code: 'BAD_USER_INPUT', ...fault.errors() } : { code: 'INTERNAL_SERVER_ERROR' };
    throw Object.assign(new Error(fault ? VALIDATION_FAILED : INTERNAL_ERROR), { extensions });
  },
};
