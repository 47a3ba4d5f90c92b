import { ConstraintViolationException } from '../../../nest/src/index.js';
import { clientFaultOf, INTERNAL_ERROR, logUnexpected, VALIDATION_FAILED } from '../../../nest/src/internal.js';
import { xmlText } from './xml-text.js';

/**
 * The options of `toSoapFault`.
 * @example `toSoapFault(error, { version: '1.2', acceptLanguage: request.headers['accept-language'] })`
 */
export interface SoapFaultOptions {
  /** The SOAP version of the envelope. Default `'1.1'`. Use `'1.2'` where the server has `forceSoap12Headers`. */
  readonly version?: '1.1' | '1.2';
  /** The server's `envelopeKey`. Default `'soap'`. */
  readonly envelopeKey?: string;
  /** The request's Accept-Language header. Without it, messages are in the default locale. */
  readonly acceptLanguage?: string;
}

/**
 * What an operation of the `soap` package throws to answer with a fault.
 * @example `const fault: SoapFault = toSoapFault(error);`
 */
export interface SoapFault {
  /** The contents of the `Fault` element, for the SOAP version that was asked for. */
  readonly Fault: Record<string, unknown>;
}

/**
 * A client fault with the element and message of each violation. A return-value violation, or any other error, is
 * logged and gives a server fault without details.
 * @example `deleteTopic: ({ topicId }) => topics.remove(topicId).catch((error) => { throw toSoapFault(error); })`
 */
export function toSoapFault(exception: unknown, options: SoapFaultOptions = {}): SoapFault {
  if (!(exception instanceof ConstraintViolationException)) {
    logUnexpected('A SOAP operation failed', exception);
    return envelop(undefined, options);
  }
  const fault = clientFaultOf(exception, options.acceptLanguage);
  if (!fault) return envelop(undefined, options);
  const { errors, ...truncation } = fault.errors();
  const violation = errors.map(({ path, message }) => ({ element: xmlText(path), message: xmlText(message) }));
  return envelop({ violation, ...truncation }, options);
}

/** SOAP 1.1 sends every fault as HTTP 500; SOAP 1.2 sends the sender's as 400. */
function envelop(detail: object | undefined, { version = '1.1', envelopeKey = 'soap' }: SoapFaultOptions): SoapFault {
  const reason = detail ? VALIDATION_FAILED : INTERNAL_ERROR;
  if (version === '1.1') {
    const faultcode = `${envelopeKey}:${detail ? 'Client' : 'Server'}`;
    return { Fault: { faultcode, faultstring: reason, ...(detail && { detail }), statusCode: 500 } };
  }
  return {
    Fault: {
      Code: { Value: `${envelopeKey}:${detail ? 'Sender' : 'Receiver'}` },
      Reason: { Text: { attributes: { 'xml:lang': 'en' }, $value: reason } },
      ...(detail && { Detail: unqualified(detail) }),
      statusCode: detail ? 400 : 500,
    },
  };
}

/** In a 1.2 fault the `soap` package puts each name in the envelope's namespace, unless a colon leads it. */
function unqualified(content: unknown): unknown {
  if (Array.isArray(content)) return content.map(unqualified);
  if (typeof content !== 'object' || content === null) return content;
  const marked: Record<string, unknown> = {};
  for (const [name, child] of Object.entries(content)) {
    // A list needs two colons, since the package reads its name twice and removes one colon each time.
    const value = (marked[`${Array.isArray(child) ? '::' : ':'}${name}`] = unqualified(child));
    // The plain name is for users' code. It is not enumerable, so the package does not write it.
    Object.defineProperty(marked, name, { value });
  }
  return marked;
}
