import type { ArgumentMetadata, PipeTransform, ValidationPipeOptions } from '@nestjs/common';
import {
  type Catalog,
  type Class,
  type DeclarationWarning,
  getOrCreate,
  ReachQuery,
  prototypeChain,
  userClassOf,
} from '../../../../core/src/internal.js';
import type { PipeReplacement, PipeReplacementFactory, PlacedViolation } from '../../../../nest/src/internal.js';
import { decorationsOn } from '../validator-metadata.js';
import { toValidationErrors } from './error-tree.js';
import { FastPipe } from './fast-pipe.js';
import { classesBeneath } from './nested-classes.js';
import { pipeWarningsOf } from './pipe-warnings.js';

type Tools = Parameters<PipeReplacementFactory>[0];

export class Replacement implements PipeReplacement {
  readonly pipe: PipeTransform = { transform: (value, metadata) => this.transform(value, metadata, false) };
  readonly lastPipe: PipeTransform = { transform: (value, metadata) => this.transform(value, metadata, true) };
  readonly shapesErrors: boolean;
  private readonly fast: FastPipe;
  private readonly warnings = new ReachQuery((model, catalog) => pipeWarningsOf(model, catalog, this.options));
  private readonly verdicts = new WeakMap<Catalog, WeakMap<Class, boolean>>();

  constructor(
    private readonly tools: Tools,
    private readonly options: ValidationPipeOptions,
  ) {
    this.fast = new FastPipe(tools.Pipe, options, tools.compiles);
    const { exceptionFactory, disableErrorMessages, errorFormat = 'list' } = options;
    this.shapesErrors = Boolean(exceptionFactory ?? (disableErrorMessages || errorFormat !== 'list'));
  }

  holdsOurRules(type: Class): boolean {
    const catalog = this.tools.catalogs().withoutRuleSources;
    const verdicts = getOrCreate(this.verdicts, catalog, () => new WeakMap());
    return getOrCreate(verdicts, type, () => classesBeneath(type).some((held) => catalog.hasRules(held)));
  }

  warningsOf(type: Class): readonly DeclarationWarning[] {
    const { all } = this.tools.catalogs();
    return this.warnings.from(all, [all.classModel(type)]);
  }

  refuse(violations: readonly PlacedViolation[], contextType: string): Promise<unknown> | undefined {
    // Elsewhere Nest turns the pipe's own exception into "Internal server error".
    if (!this.options.exceptionFactory && contextType !== 'http' && contextType !== 'graphql') return undefined;
    return this.fast.judge((_, options) => toValidationErrors(violations, options));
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
