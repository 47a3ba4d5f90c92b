import { type DynamicModule, Module, type Provider } from '@nestjs/common';
import { APP_INTERCEPTOR, ModuleRef } from '@nestjs/core';
import { RowValidator, Validator } from '../../core/src/index.js';
import { applicationOf } from './application/application.js';
import { importAfterLoading, loadDeclaredTypes } from './application/declared-types.js';
import { ValidationPostProcessor } from './start-up/validation.post-processor.js';
import { ValidationInterceptor } from './start-up/validation.interceptor.js';
import { FAULT_OPTIONS } from './faults/fault-options.js';
import { faultProviders } from './filters/fault-providers.js';
import {
  VALIDATION_OPTIONS,
  type ValidationModuleAsyncOptions,
  type ValidationModuleOptions,
  type ValidationOptionsFactory,
} from './options/validation.options.js';
import { RequestMemo, requestMemoFor } from './request/request-memo.js';

/**
 * Connects `@Validated` classes to the application's options, validators and transports. It is global.
 * @example `@Module({ imports: [ValidationModule.forRoot()] }) class AppModule {}`
 */
@Module({ providers: [{ provide: Symbol('configured'), inject: [ModuleRef], useFactory: assertConfigured }] })
export class ValidationModule {
  /**
   * The module with these options. Import it once, in the root module.
   * @example `@Module({ imports: [ValidationModule.forRoot({ status: 422 })] }) class AppModule {}`
   */
  static forRoot<Instances extends readonly unknown[] | [] = readonly unknown[]>(
    options: ValidationModuleOptions<Instances> = {},
  ): DynamicModule {
    const imports = options.declaredTypes ? [importAfterLoading(options.declaredTypes)] : [];
    return { ...moduleWith([{ provide: VALIDATION_OPTIONS, useValue: options }]), imports };
  }

  /**
   * The module with options that come from other providers. Calls made before they exist are validated with the
   * defaults, without advice.
   * @example `ValidationModule.forRootAsync({ inject: [ConfigService], useFactory: (config: ConfigService) => ({ locale: config.get('LOCALE') }) })`
   */
  static forRootAsync(options: ValidationModuleAsyncOptions): DynamicModule {
    return { ...moduleWith(asyncOptionProviders(options)), imports: options.imports ?? [] };
  }
}

/** Imported bare, the module would look set up while no start-up check ran. */
function assertConfigured(moduleRef: ModuleRef): true {
  if (applicationOf(moduleRef).optionProviders().length > 0) return true;
  throw new Error('ValidationModule does nothing on its own. Import ValidationModule.forRoot() in the root module.');
}

function configure(moduleRef: ModuleRef, options: ValidationModuleOptions | undefined): Validator | Promise<Validator> {
  const configured = (): Validator => applicationOf(moduleRef).configure(options ?? {});
  return options?.declaredTypes ? loadDeclaredTypes(options.declaredTypes).then(configured) : configured();
}

function moduleWith(optionProviders: Provider[]): DynamicModule {
  return {
    module: ValidationModule,
    global: true,
    providers: [
      // A factory that needs nothing of the user's is called before any constructor that receives a provider.
      {
        provide: ValidationPostProcessor,
        inject: [ModuleRef],
        useFactory: (moduleRef: ModuleRef) => new ValidationPostProcessor(moduleRef),
      },
      ...optionProviders,
      {
        provide: Validator,
        inject: [ModuleRef, VALIDATION_OPTIONS],
        useFactory: configure,
      },
      { provide: RowValidator, useExisting: Validator },
      {
        provide: RequestMemo,
        inject: [ModuleRef],
        useFactory: (moduleRef: ModuleRef) => requestMemoFor(applicationOf(moduleRef).requests),
      },
      ValidationInterceptor,
      { provide: APP_INTERCEPTOR, inject: [ValidationInterceptor], useFactory: (interceptor: unknown) => interceptor },
      ...faultProviders(VALIDATION_OPTIONS),
    ],
    exports: [Validator, RowValidator, RequestMemo, FAULT_OPTIONS],
  };
}

function asyncOptionProviders(options: ValidationModuleAsyncOptions): Provider[] {
  if ('useFactory' in options) {
    return [{ provide: VALIDATION_OPTIONS, inject: options.inject ?? [], useFactory: options.useFactory }];
  }
  const useFactory = (factory: ValidationOptionsFactory): unknown => factory.createValidationOptions();
  return 'useClass' in options
    ? [options.useClass, { provide: VALIDATION_OPTIONS, inject: [options.useClass], useFactory }]
    : [{ provide: VALIDATION_OPTIONS, inject: [options.useExisting], useFactory }];
}
