import type { Group, PathSegment } from '../../../core/src/index.js';
import type { ExecutionContext } from '@nestjs/common';
import type { DeclarationProblem, Engine, InputParameter } from '../../../core/src/internal.js';

/** Where the client put an argument, so that a fault can name it as the client knows it. */
export interface ArgumentOrigin {
  readonly index: number;
  /** Undefined outside HTTP. */
  readonly in: 'path' | 'query' | 'header' | 'body' | undefined;
  /** The key that the client sent; undefined for a whole body, query or payload. */
  readonly name: string | undefined;
  /** Gives a path inside the argument in the client's names, segment for segment. */
  readonly clientNames?: (segments: readonly PathSegment[]) => PathSegment[];
}

/** How one kind of request to a handler is bound and checked. The same kind always gets the same object. */
export interface HandlerBinding {
  /** For `Engine.method`. */
  readonly inputs: readonly InputParameter[];
  readonly origins: readonly ArgumentOrigin[];
  /**
   * The value of an argument that was sent with bracketed keys, such as `ids[]`. Its own pipes get this in place of
   * Nest's value.
   */
  bracketedAt?(index: number, context: ExecutionContext): unknown;
  /** Replaces the client's inputs in `args` with values of their declared types. What does not convert stays. */
  bind(args: unknown[], context: ExecutionContext): void;
}

/** A method that a transport calls: a route, message handler, resolver or gateway listener. */
export interface Handler {
  /** The inputs as far as they are known without a request. */
  readonly inputs: readonly InputParameter[];
  readonly origins: readonly ArgumentOrigin[];
  /** `groups` are the handler's own, and undefined where each call picks them. */
  bindingFor(engine: Engine, context: ExecutionContext, bind: boolean, groups?: readonly Group[]): HandlerBinding;
  /** Call it when the arguments were refused, so that the body never ran: it removes the request's uploaded files. */
  onRefused(context: ExecutionContext): void;
  /** Whether an input's class has our constraints, which makes a missing `@Validated` a mistake. */
  takesConstrainedClass(engine: Engine): boolean;
  /** The mistakes that only a handler can make, such as an array body with no element rule. */
  problems(engine: Engine): DeclarationProblem[];
}
