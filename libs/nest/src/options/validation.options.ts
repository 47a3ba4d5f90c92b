import type { FactoryProvider, InjectionToken, ModuleMetadata, Type } from '@nestjs/common';
import { sharedKey } from '../../../core/src/internal.js';
import type { ValidatorOptions } from '../../../core/src/index.js';
import type { ConstraintViolationException } from '../faults/constraint-violation.exception.js';
import type { FaultOptions } from '../faults/fault-options.js';
import type { ReportOnly } from './report-only.js';

/**
 * Around advice for the methods of `@Validated` classes.
 * @example `{ use: Timing, match: (type, methodName) => methodName.startsWith('find') }`
 */
export interface Advice {
  /** The token of a `MethodInterceptor`. */
  readonly use: InjectionToken;
  /** Picks the methods. By default the advice runs on every method, private ones and lifecycle hooks included. */
  readonly match?: (type: Type, methodName: string) => boolean;
}

/**
 * The options of the validator, of its faults and of the method wrapper.
 * @example `ValidationModule.forRoot({ failFast: true, status: 422, requestContext: true })`
 */
export interface ValidationModuleOptions<Instances extends readonly unknown[] = readonly unknown[]>
  extends ValidatorOptions<Instances>, FaultOptions {
  /** False turns off the checks of methods. Binding, advice and the injected `Validator` still work. Default true. */
  readonly enabled?: boolean;
  /**
   * `'all'` treats every controller, resolver and gateway as `@Validated`, unless it has `@SkipValidation`. Default
   * `'annotated'`.
   * @example `ValidationModule.forRoot({ validateHandlers: 'all' })`
   */
  readonly validateHandlers?: 'annotated' | 'all';
  /**
   * Reports the violations of method calls to the log and to `onViolation`, and lets the calls go on: all violations,
   * those of `'results'`, or those of the listed groups. Default false.
   * @example `ValidationModule.forRoot({ reportOnly: 'results' })`
   */
  readonly reportOnly?: ReportOnly;
  /** False checks arguments only. Default true. */
  readonly validateReturnValues?: boolean;
  /** False hands the client's input to handlers as it came. Default true. */
  readonly bind?: boolean;
  /**
   * Gives validators the request and its locale at any call depth. By default, only if one is request-scoped or
   * `RequestMemo` is injected. It uses `AsyncLocalStorage`, which slows every `await` on Node 20.
   */
  readonly requestContext?: boolean;
  /**
   * Called once per failed call, for logs and metrics. What it throws is logged and changes nothing. None by default.
   */
  readonly onViolation?: (exception: ConstraintViolationException) => unknown;
  /**
   * Providers that run around the methods of `@Validated` classes. The first is outermost; validation is innermost.
   * None by default.
   */
  readonly advice?: readonly Advice[];
  /**
   * Enforces the TypeScript types of handlers' input and of all that is constrained. Off by default.
   * @example `ValidationModule.forRoot({ declaredTypes, strict: '0.3' })`
   */
  readonly declaredTypes?: DeclaredTypes;
}

/**
 * What the build knows of a project's types. Its contents are internal to the library.
 * @example `import { declaredTypes } from './declared-types.js';`
 */
export interface DeclaredTypes {
  /** The version of the contents; 0 until the build has supplied them. */
  readonly format: number;
}

/**
 * Makes the options for `forRootAsync({ useClass })` or `useExisting`.
 * @example `class Settings implements ValidationOptionsFactory { createValidationOptions() { return { status: 422 }; } }`
 */
export interface ValidationOptionsFactory {
  /** Gives the module's options, once at start-up. */
  createValidationOptions(): ValidationModuleOptions | Promise<ValidationModuleOptions>;
}

/**
 * Where `forRootAsync` gets its options.
 * @example `{ inject: [ConfigService], useFactory: (config: ConfigService) => ({ locale: config.get('LOCALE') }) }`
 */
export type ValidationModuleAsyncOptions = Pick<ModuleMetadata, 'imports'> &
  (
    | Pick<FactoryProvider<ValidationModuleOptions>, 'useFactory' | 'inject'>
    | {
        /** A class that the module instantiates, and asks for the options. */
        readonly useClass: Type<ValidationOptionsFactory>;
      }
    | {
        /** The token of a provider that is asked for the options. */
        readonly useExisting: InjectionToken<ValidationOptionsFactory>;
      }
  );

export const VALIDATION_OPTIONS = sharedKey('ValidationModuleOptions');
