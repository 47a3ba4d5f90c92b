import type { ArgumentsHost, ExecutionContext } from '@nestjs/common';
import type { Class, InputFormat } from '../../../core/src/internal.js';
import type { ClientFault } from '../faults/fault.js';
import type { ArgumentOrigin } from '../handlers/handler.js';
import type { HandlerKind } from '../nest-internals/handler-metadata.js';

/** What one of Nest's parameter decorators takes from the client. */
export interface InputKind {
  readonly in?: ArgumentOrigin['in'];
  /** Set for cookies and host parameters. A fault lists both as headers, but OpenAPI tells them apart. */
  readonly headerPart?: 'cookie' | 'host';
  /** Text whatever the format of the body. */
  readonly isText?: boolean;
  /** A body or a payload. */
  readonly isContent?: boolean;
  /** The representation of a federated entity: JSON that no schema has checked, with a `__typename`. */
  readonly isReference?: boolean;
  /** Reads the whole body, query or payload, as it was before the pipes. */
  readonly read?: (context: ExecutionContext) => unknown;
}

/** By Nest's parameter type. */
export type InputKinds = Readonly<Record<string, InputKind | undefined>>;

/**
 * One way in which Nest calls a handler. A transport never imports its own package: it uses the objects of the call.
 */
export interface Transport {
  /** The handlers that it calls. Those of other libraries are known only once they are registered. */
  readonly handlerKind?: HandlerKind;
  /** Tells its handlers from those of other transports of that kind. */
  handles?(method: object): boolean;
  /** As `ExecutionContext.getType` gives it. */
  readonly contextType: string;
  /** Tells its calls from those of other transports with that context type. */
  isCall?(host: ArgumentsHost): boolean;

  readonly inputs: InputKinds;
  /** The parameters that hold a stream of messages. */
  readonly streams?: InputKinds;
  /** Where Nest passes the payload to a handler that has no parameter decorators. */
  readonly payloadIndex?: number;
  /** Set where the client may know the properties of an argument by other names. */
  namesOf?(type: Class, methodName: string, index: number): ArgumentOrigin['clientNames'];
  /** Whether an input holds only some of the properties of the class that it is declared as. */
  isPartial?(type: Class, methodName: string, index: number): boolean;
  /** The format of the body or payload; `empty` where the client sent none. */
  formatOf(context: ExecutionContext): InputFormat | 'empty';

  /** What Nest injects as `REQUEST`. */
  requestOf(context: ExecutionContext): unknown;
  /** The result of `requestOf` serves many calls, so nothing about one call may be stored on it. */
  readonly reusesRequest?: boolean;
  /** Set where one request makes several calls: an object that those share, and no other request has. */
  operationOf?(context: ExecutionContext): object | undefined;
  acceptLanguage(host: ArgumentsHost): unknown;

  /** The plain objects that a library made for the call, whose keys do not come from the caller. */
  libraryObjectsOf?(context: ExecutionContext): readonly unknown[];
  /** Cleans up after a call whose arguments were refused. */
  onRefused?(context: ExecutionContext): void;
  /** Sends the fault, or a bare server error without one. The result is the filter's. */
  answer(host: ArgumentsHost, fault: ClientFault | undefined, exception: unknown): unknown;
  /** Set for a queue. It runs a general filter of the user's, and then does what that filter has left undone. */
  answerAfter?(filter: () => unknown, host: ArgumentsHost, fault: ClientFault | undefined, exception: unknown): unknown;
}

export interface HasHeaders {
  readonly headers?: Readonly<Record<string, unknown>>;
}
