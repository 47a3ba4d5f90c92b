import type { ExecutionContext } from '@nestjs/common';
import type { Class, EngineValidator, Environment } from '../../../core/src/internal.js';
import type { NestModule } from '../nest-internals/container.js';
import type { ValidationModuleOptions } from '../options/validation.options.js';
import type { Advisor } from './advice.js';

/** What an instance is attached to: one module of an application, or a validator alone. */
export interface Host {
  readonly validator: EngineValidator;
  readonly options: ValidationModuleOptions;
  readonly module?: NestModule;
  environment(canWait: boolean): Environment;
  /**
   * Returns a function that runs work in the request that is current now. A stream's items may arrive during another
   * request.
   */
  keepRequest(): <T>(work: () => T) => T;
  advisorsOf(type: Class, methodName: string): readonly Advisor[];
  /** Runs a transport's call with its request as the current one, if the application keeps track of that. */
  inRequest(context: ExecutionContext, run: () => unknown): unknown;
}

/** A host for instances that no container manages. */
export function standaloneHost(validator: EngineValidator, options: ValidationModuleOptions = {}): Host {
  return {
    validator,
    options,
    environment: () => validator.environment,
    keepRequest: () => (work) => work(),
    advisorsOf: () => [],
    inRequest: (_context, run) => run(),
  };
}
