import { type CallSettings, type Failure, isPending, markTruncated } from '../runtime/call.js';
import type { PathSegment, Violation, ViolationList } from '../messages/violation.js';
import type { Class } from '../shared/class.js';
import { asEngineValidator, EngineValidator } from './engine-validator.js';
import type { Engine } from './engine.js';
import { type InputReader, inputReaderOf } from './input-reader.js';
import type { ValidateOptions, ValidatorOptions } from './options.js';
import type { Validator } from './validator.js';

/** The options of `toStandardSchema`. */
export interface StandardSchemaOptions extends ValidatorOptions, Pick<ValidateOptions, 'groups' | 'partial'> {
  /**
   * The validator to use; a new one by default. Pass the injected one if constraints need injection. Of the validator
   * options beside it, only `failFast` and `locale` then apply.
   */
  readonly validator?: Validator;
  /** The input is text, as environment variables, queries and forms are. Default false, which reads it as JSON. */
  readonly text?: boolean;
}

interface Issue {
  readonly code: string;
  readonly message: string;
  readonly path: readonly PathSegment[];
}

type Result<T> =
  | { readonly value: T; readonly issues?: undefined }
  | { readonly issues: readonly Issue[] & Pick<ViolationList, 'truncated'> };

/** Version 1 of the Standard Schema interface, for a schema that takes `Input` and gives `T`. */
export interface StandardSchema<T, Input = unknown> {
  /** What the libraries that take a Standard Schema call. */
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    /** Gives a promise only if a validator had to be waited for. */
    readonly validate: (value: unknown) => Result<T> | Promise<Result<T>>;
    /** For type inference alone. */
    readonly types?: { readonly input: Input; readonly output: T };
  };
}

/**
 * A Standard Schema that binds its input to the class and validates it. Its `validate` gives `{ value }` or
 * `{ issues }`, and a promise only if a validator had to be waited for. A mistake in the class's declarations throws at
 * the first call. Its input type is `T` too, as form libraries need, unless you give another as `Input`.
 * @example `ConfigModule.forRoot({ validationSchema: toStandardSchema(Environment, { text: true }) })`
 */
export function toStandardSchema<T extends object, Input = T>(
  type: Class<T>,
  options: StandardSchemaOptions = {},
): StandardSchema<T, Input> {
  const { validator: given, text = false, groups, partial, ...validatorOptions } = options;
  const validator = given ? asEngineValidator(given) : new EngineValidator(validatorOptions);
  const request = { type, groups, partial, source: text ? 'text' : 'typed' } as const;
  let latest: { readonly engine: Engine; readonly reader: InputReader } | undefined;

  function validate(input: unknown): Result<T> | Promise<Result<T>> {
    // New mappings replace the engine.
    const { engine, environment } = validator;
    if (latest?.engine !== engine) latest = { engine, reader: inputReaderOf(engine, type, request) };
    const { reader } = latest;
    const { failFast = engine.options.failFast, locale } = options;
    const unionVerdicts = reader.newVerdicts();
    const settings: CallSettings = { environment, failFast, locale, canWait: true, signal: undefined, unionVerdicts };
    const bound = reader.bind(withoutHostPrototype(input));
    const resultOf = (failure: Failure | undefined): Result<T> =>
      failure
        ? { issues: markTruncated(failure.violations.map(issueOf), failure.truncated) }
        : { value: reader.outputOf(bound, unionVerdicts) as T };
    const rethrow = (error: unknown): never => {
      throw environment.checkError?.(error) ?? error;
    };
    try {
      const outcome = engine.checkObject(bound.value, request, settings);
      return isPending(outcome) ? outcome.then(resultOf, rethrow) : resultOf(outcome);
    } catch (error) {
      return rethrow(error);
    }
  }

  return { '~standard': { version: 1, vendor: 'nestjs-method-validation', validate } };
}

function issueOf({ code, message, segments }: Violation): Issue {
  return { code, message, path: segments };
}

/** Read once, since Node.js has a getter for it. */
const host = (globalThis as { process?: { env?: object } }).process;

/** `process.env` is not a plain object, but is treated as one. */
function withoutHostPrototype(input: unknown): unknown {
  return input !== undefined && input === host?.env ? { ...input } : input;
}
