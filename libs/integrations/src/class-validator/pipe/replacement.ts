import type { ArgumentMetadata, PipeTransform, ValidationPipeOptions } from '@nestjs/common';
import {
  type Catalog,
  type Class,
  type DeclarationWarning,
  getOrCreate,
  inspectElements,
  nameOf,
  prototypeChain,
  userClassOf,
} from '../../../../core/src/internal.js';
import type { PipeReplacement, PipeReplacementFactory, PlacedViolation } from '../../../../nest/src/internal.js';
import { decorationsOn } from '../validator-metadata.js';
import { toValidationErrors } from './error-tree.js';
import { FastPipe } from './fast-pipe.js';
import { classesBeneath, untypedNestedProperties } from './nested-classes.js';

type Tools = Parameters<PipeReplacementFactory>[0];

export class Replacement implements PipeReplacement {
  readonly pipe: PipeTransform = { transform: (value, metadata) => this.transform(value, metadata, false) };
  readonly lastPipe: PipeTransform = { transform: (value, metadata) => this.transform(value, metadata, true) };
  private readonly fast: FastPipe;
  private readonly verdicts = new WeakMap<Catalog, WeakMap<Class, boolean>>();

  constructor(
    private readonly tools: Tools,
    private readonly options: ValidationPipeOptions,
  ) {
    this.fast = new FastPipe(tools.Pipe, options, tools.compiles);
  }

  holdsOurRules(type: Class): boolean {
    const catalog = this.tools.catalogs().withoutRuleSources;
    const verdicts = getOrCreate(this.verdicts, catalog, () => new WeakMap());
    return getOrCreate(verdicts, type, () => classesBeneath(type).some((held) => catalog.hasRules(held)));
  }

  warningsOf(type: Class): DeclarationWarning[] {
    const { all } = this.tools.catalogs();
    const { problems, models } = inspectElements(all, [all.rootElement(type)]);
    const untyped = classesBeneath(type).flatMap((owner) =>
      untypedNestedProperties(owner, this.options.transformOptions).map(([key, held]) => ({
        code: 'missing-cascade',
        location: `${nameOf(owner)}.${key}`,
        problem: `without @Type it stays a plain object, so the constraints of ${nameOf(held)} do not run`,
        remedy: `Add @Type(() => ${nameOf(held)})`,
      })),
    );
    return [
      ...[...problems, ...untyped].map((problem) => ({ ...problem, code: 'pipe-only-declaration' })),
      ...models.flatMap(({ warnings }) => warnings),
    ];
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
