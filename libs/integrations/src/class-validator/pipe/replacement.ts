import type { ArgumentMetadata, PipeTransform, ValidationPipeOptions } from '@nestjs/common';
import {
  type Catalog,
  type Class,
  type DeclarationWarning,
  getOrCreate,
  GraphQuery,
  prototypeChain,
  userClassOf,
} from '../../../../core/src/internal.js';
import type { PipeReplacement, PipeReplacementFactory, PlacedViolation } from '../../../../nest/src/internal.js';
import { decorationsOn } from '../validator-metadata.js';
import { outlineOf } from './class-outline.js';
import { toValidationErrors } from './error-tree.js';
import { FastPipe } from './fast-pipe.js';
import { pipeWarningsQuery } from './pipe-warnings.js';

type Tools = Parameters<PipeReplacementFactory>[0];

/** What is known of classes under one set of mappings. */
interface Queries {
  /** Caches `holdsOurRules`, which is called for every request. */
  readonly verdicts: WeakMap<Class, boolean>;
  readonly withOurRules: GraphQuery<Class, boolean>;
  readonly warnings: GraphQuery<Class, DeclarationWarning>;
}

export class Replacement implements PipeReplacement {
  readonly pipe: PipeTransform = { transform: (value, metadata) => this.transform(value, metadata, false) };
  readonly lastPipe: PipeTransform = { transform: (value, metadata) => this.transform(value, metadata, true) };
  readonly shapesErrors: boolean;
  private readonly fast: FastPipe;
  private readonly queries = new WeakMap<Catalog, Queries>();

  constructor(
    private readonly tools: Tools,
    private readonly options: ValidationPipeOptions,
  ) {
    this.fast = new FastPipe(tools.Pipe, options, tools.compiles);
    const { exceptionFactory, disableErrorMessages, errorFormat = 'list' } = options;
    this.shapesErrors = Boolean(exceptionFactory ?? (disableErrorMessages || errorFormat !== 'list'));
  }

  holdsOurRules(type: Class): boolean {
    const { withoutRuleSources: catalog } = this.tools.catalogs();
    const { verdicts, withOurRules } = this.queriesOf(catalog);
    return verdicts.get(type) ?? getOrCreate(verdicts, type, () => withOurRules.from(catalog, [type]).length > 0);
  }

  warningsOf(type: Class): readonly DeclarationWarning[] {
    const { all } = this.tools.catalogs();
    return this.queriesOf(all).warnings.from(all, [type]);
  }

  refuse(violations: readonly PlacedViolation[], contextType: string): Promise<unknown> | undefined {
    // On other transports Nest turns the pipe's own exception into "Internal server error".
    if (!this.options.exceptionFactory && contextType !== 'http' && contextType !== 'graphql') return undefined;
    return this.fast.rejectLikePipe((_, options) => toValidationErrors(violations, options));
  }

  private queriesOf(catalog: Catalog): Queries {
    return getOrCreate(this.queries, catalog, () => ({
      verdicts: new WeakMap(),
      withOurRules: new GraphQuery(
        (type: Class) => (catalog.hasRules(type) ? [true] : []),
        (type) => outlineOf(type).held,
      ),
      warnings: pipeWarningsQuery(this.options),
    }));
  }

  private transform(value: unknown, metadata: ArgumentMetadata, isLast: boolean): unknown {
    const type = userClassOf(metadata.metatype);
    if (!type || !this.holdsOurRules(type)) return this.fast.transform(value, metadata, isLast);
    const isWholeBody = metadata.type === 'body' && !metadata.data;
    const isRewritten = (): boolean => prototypeChain(type).every((prototype) => decorationsOn(prototype).length === 0);
    const isAbsent = (value === undefined || value === null) && metadata.type !== 'custom';
    return isAbsent && (isWholeBody || !isRewritten()) ? {} : value;
  }
}
