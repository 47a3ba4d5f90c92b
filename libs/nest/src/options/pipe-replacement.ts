import type { PipeTransform, ValidationPipe } from '@nestjs/common';
import type { Violation } from '../../../core/src/index.js';
import type { Catalog, Class, DeclarationWarning } from '../../../core/src/internal.js';

/** What `validationPipeOptions` puts in the place of a global `ValidationPipe`. */
export interface PipeReplacement {
  /** It runs as the last global pipe, and passes on the arguments for which `holdsOurRules`. */
  readonly pipe: PipeTransform;
  /** The same, but faster, for an argument that no later pipe sees. */
  readonly lastPipe: PipeTransform;
  /** Whether the class, or one nested in it, has rules that come from no rule source. */
  holdsOurRules(type: Class): boolean;
  /** For a class that is left to the pipe. */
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
  /** As they are under the current mappings. */
  catalogs(): { readonly all: Catalog; readonly withoutRuleSources: Catalog };
}) => PipeReplacement;
