import { INTERNAL_ERROR, VALIDATION_FAILED } from '../fault-bodies/fault-bodies.js';
import type { ClientFault } from '../faults/fault.js';
import { inSchemaNames } from '../nest-internals/graphql-fields.js';
import { graphqlTypeOf, isReferenceResolver, isResolvedType } from '../nest-internals/handler-metadata.js';
import { ParameterType } from '../nest-internals/parameters.js';
import { parameterTypesOf } from '../reflection/method-description.js';
import type { HasHeaders, InputKind, Transport } from './transport.js';

const codesByStatus: Readonly<Record<number, string>> = {
  401: 'UNAUTHENTICATED',
  403: 'FORBIDDEN',
  404: 'NOT_FOUND',
  409: 'CONFLICT',
};

export const graphql: Transport = {
  handlerKind: 'resolver',
  handles: (method) => !isReferenceResolver(method),
  contextType: 'graphql',
  inputs: { [ParameterType.args]: { read: (context) => context.getArgByIndex(1) } },
  namesOf: (type, methodName, index) => (segments) =>
    inSchemaNames(graphqlTypeOf(type, methodName, index) ?? parameterTypesOf(type, methodName)?.[index], segments),
  formatOf: () => 'graphql',
  // The GraphQL context is the argument before `info`. A reference resolver has no arguments object, so there it comes
  // earlier.
  requestOf: (context) => context.getArgByIndex(context.getArgs().length === 3 ? 1 : 2),
  // The variables identify an operation, since each execution makes its own. The context may serve a whole connection.
  operationOf: (context) => (context.getArgs().at(-1) as { variableValues?: object } | undefined)?.variableValues,

  acceptLanguage(host) {
    // Apollo's default context has `req`, and Mercurius's has `reply`.
    const context = host.getArgByIndex<{ req?: HasHeaders; reply?: { request?: HasHeaders } } | undefined>(2);
    return (context?.req ?? context?.reply?.request)?.headers?.['accept-language'];
  },

  answer(_host, fault) {
    throw graphqlError(fault);
  },
};

const representation: InputKind = { isReference: true, read: (context) => context.getArgByIndex(0) };

/** A federation's `@ResolveReference()`. Any client of the subgraph can send it a representation, through `_entities`. */
export const graphqlReference: Transport = {
  ...graphql,
  handles: isReferenceResolver,
  inputs: { [ParameterType.parent]: representation, [ParameterType.payload]: representation },
  payloadIndex: 0,
  namesOf: undefined,
  // A representation has only the keys of its entity, and is often declared as the entity's class all the same.
  isPartial: (type, methodName, index) => isResolvedType(type, methodName, parameterTypesOf(type, methodName)?.[index]),
};

/**
 * A plain error with `extensions`, which graphql-js sends on. Nest's Apollo driver would overwrite the code of an
 * HttpException.
 */
export function graphqlError(fault: ClientFault | undefined): Error {
  const extensions = fault
    ? { code: codesByStatus[fault.ownStatus ?? 400] ?? 'BAD_USER_INPUT', ...fault.errors() }
    : { code: 'INTERNAL_SERVER_ERROR' };
  return Object.assign(new Error(fault ? VALIDATION_FAILED : INTERNAL_ERROR), { extensions });
}
