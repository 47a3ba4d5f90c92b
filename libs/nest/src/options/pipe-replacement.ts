import type { PipeTransform, ValidationPipe } from '@nestjs/common';
import type { Violation } from '../../../core/src/index.js';
import type { Catalog, Class, DeclarationWarning } from '../../../core/src/internal.js';

/** What `validationPipeOptions` puts in the place of a global `ValidationPipe`. */
export interface PipeReplacement {
  /** Runs as the last global pipe. It passes an argument on unchanged if `holdsOurRules` is true for its class. */
  readonly pipe: PipeTransform;
  /** A faster `pipe`, for an argument that no later pipe sees. */
  readonly lastPipe: PipeTransform;
  /** Whether the class, or one nested in it, has rules that do not come from a rule source. */
  holdsOurRules(type: Class): boolean;
  /** The warnings about a class that is left to the pipe. */
  warningsOf(type: Class): readonly DeclarationWarning[];
  /** Whether the pipe's options give its error response another shape than the usual one. */
  readonly shapesErrors: boolean;
  /** Rejects with the pipe's exception, or gives undefined where our own fault is to be sent. */
  refuse(violations: readonly PlacedViolation[], contextType: string): Promise<unknown> | undefined;
}

/** A violation, with the keys that lead to its value in the client's input. */
export interface PlacedViolation {
  readonly violation: Violation;
  readonly path: readonly string[];
  readonly showsValue: boolean;
}

/** The hidden module option. Nest's pipe is handed to it, so that the adapter's entry point need not load Nest. */
export type PipeReplacementFactory = (tools: {
  readonly Pipe: typeof ValidationPipe;
  readonly compiles: boolean;
  /** The catalogs for the current mappings. */
  catalogs(): { readonly all: Catalog; readonly withoutRuleSources: Catalog };
}) => PipeReplacement;
