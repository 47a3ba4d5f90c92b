import type { ArgumentMetadata, ValidationPipe, ValidationPipeOptions } from '@nestjs/common';
import type { ValidationError, ValidatorOptions } from 'class-validator';
import { isClass, isObject } from '../../../../core/src/internal.js';
import type { OpenValidationPipe } from '../../../../nest/src/internal.js';
import { seesTransformerDecorators } from '../transformer-metadata.js';
import { isCrash } from '../transforms/crash.js';
import { Transformer } from '../transforms/transformer.js';
import { BuiltInRules } from './built-in-rules.js';
import { isOrdinaryObject } from './ordinary-input.js';
import { ErrorTree } from './error-tree.js';

type Validate = (object: object, options: ValidatorOptions) => Promise<ValidationError[]> | ValidationError[];
type NestPipe = OpenValidationPipe<ValidatorOptions, Validate>;

class Blank {}

/**
 * Gives the same answers as the installed `ValidationPipe`. That pipe's errors and edge cases change even between minor
 * versions. So only valid, ordinary input takes a shortcut, and the pipe handles all other input.
 */
export class FastPipe {
  private readonly pipe: NestPipe;
  private readonly rules: BuiltInRules;
  private readonly transformer: Transformer | undefined;
  private readonly crashPaths = new WeakMap<object, string[]>();

  constructor(Pipe: typeof ValidationPipe, options: ValidationPipeOptions, compiles: boolean) {
    this.pipe = new Pipe(options) as unknown as NestPipe;
    this.rules = new BuiltInRules(this.pipe.validatorOptions, compiles);
    if (!options.transform || !seesTransformerDecorators()) return;
    const onThrow = (error: unknown, property: string): void => {
      if (isObject(error)) this.crashPaths.set(error, [property, ...(this.crashPaths.get(error) ?? [])]);
    };
    this.transformer = new Transformer(options.transformOptions, { compiles, onThrow });
  }

  /**
   * If two arguments are bad, Nest reports the one whose promise rejects first. To keep that order, each branch takes
   * exactly one microtask more than the pipe would. A valid value is returned at once only if no pipe follows
   * (`isLast`).
   */
  transform(value: unknown, metadata: ArgumentMetadata, isLast: boolean): unknown {
    const { pipe, transformer } = this;
    if (!pipe.toValidate(metadata)) return pipe.transform(value, metadata).then();
    const type = metadata.metatype;
    if (!transformer || !isClass(type) || !isOrdinaryObject(value)) return this.throughNest(value, metadata);
    let entity: object;
    try {
      entity = transformer.convert(value, type) as object;
    } catch (error) {
      if (isCrash(error)) return this.refuseCrash(error, metadata);
      return this.rejectLikePipe(() => {
        throw error;
      }).then();
    }
    if (entity.constructor !== type) return this.throughNest(value, metadata);
    const isAccepted = this.rules.accept(entity);
    if (isAccepted && isLast) return entity;
    const validate: Validate = (_, options) => (isAccepted ? noErrors() : this.validate(entity, options, metadata));
    return this.rejectLikePipe(validate).then(() => entity);
  }

  /** Rejects as the pipe does for the errors that `validate` gives, if it gives any. */
  rejectLikePipe(validate: Validate): Promise<unknown> {
    return this.pipeWith(validate).transform({}, { type: 'body', metatype: Blank });
  }

  private throughNest(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    let isConverted = false;
    const validate: Validate = (object, options) => {
      // Nest asks a second time, with other options, whether the class has any rules.
      const isAccepted = !isConverted && this.rules.accept(object);
      isConverted = true;
      return isAccepted ? noErrors() : this.validate(object, options, metadata);
    };
    return this.pipeWith(validate)
      .transform(value, metadata)
      .catch((error: unknown) => {
        if (isConverted || !isCrash(error)) throw error;
        return this.refuseCrash(error, metadata);
      });
  }

  private validate(object: object, options: ValidatorOptions, metadata: ArgumentMetadata): ReturnType<Validate> {
    try {
      return this.pipe.validate(object, options);
    } catch (error) {
      const culprit = isStackOverflow(error) ? nameOfArgument(metadata) : this.rules.crashIn(object);
      if (culprit === undefined) throw error;
      return invalid([culprit]);
    }
  }

  private refuseCrash(error: Error, metadata: ArgumentMetadata): Promise<unknown> {
    return this.rejectLikePipe(() => invalid(this.crashPaths.get(error) ?? [nameOfArgument(metadata)]));
  }

  private pipeWith(validate: Validate): NestPipe {
    return Object.create(this.pipe, { validate: { value: validate } }) as NestPipe;
  }
}

/** Resolves after as many microtasks as class-validator's `validate` takes. */
function noErrors(): Promise<ValidationError[]> {
  return Promise.resolve().then(() => []);
}

function nameOfArgument({ data, type }: ArgumentMetadata): string {
  return data ?? type;
}

function invalid(path: readonly string[]): ValidationError[] {
  const tree = new ErrorTree();
  tree.at(path).constraints = { isValid: `${path.at(-1)} is invalid` };
  return tree.errors;
}

function isStackOverflow(error: unknown): boolean {
  return isCrash(error) && error.message.includes('call stack');
}
