import type { OnModuleInit } from '@nestjs/common';
import type { ModuleRef } from '@nestjs/core';
import { ConstraintDeclarationError } from '../../../core/src/index.js';
import {
  addNew,
  type Class,
  type DeclarationProblem,
  type DeclarationWarning,
  getOrCreate,
  implementContract,
  isObject,
} from '../../../core/src/internal.js';
import type { ModuleHost } from '../application/module-host.js';
import { ValidationInterceptor } from './validation.interceptor.js';
import { type Application, applicationOf } from '../application/application.js';
import { isAttachedTo } from '../interception/attached-class.js';
import { ClassAudit } from './class-audit.js';
import {
  constructedClassOf,
  decideOnInterceptor,
  isInjected,
  moduleOf,
  type NestModule,
  registrationsOf,
  watchLazyModules,
  watchProducts,
} from '../nest-internals/container.js';
import { sharedInstanceOf } from '../nest-internals/providers.js';
import { fieldProblems } from '../interception/field-problems.js';
import { assertCallsIntercepted } from '../nest-internals/hooks/call-probe.js';
import { type Endpoint, watchExternalEndpoints } from '../nest-internals/hooks/handler-calls.js';
import { addFallbackCalls, addInjectionHook, interceptHandlers } from '../application/injection-hook.js';
import { isExternal } from '../handlers/handler-of.js';
import { classOfInstance } from '../reflection/method-origin.js';
import { externalWarnings } from '../warnings/external-warnings.js';
import { borrowsValidatedMethods, attachProvider } from './attach-provider.js';
import { isSkippedClass, isValidatedClass } from '../reflection/validated-metadata.js';
import { methodsOf } from '../reflection/method-site.js';
import { transportsOf } from '../transports/transports.js';
import { pipeShareOf } from '../handlers/pipe-share.js';
import { addLastGlobalPipe } from '../nest-internals/pipes.js';
import { RequestMemo } from '../request/request-memo.js';
import {
  contractsOf,
  implementerOf,
  linkContracts,
  uncheckedContract,
  uncheckedContractsIn,
} from '../application/contracts.js';
import { aliasesOfProducts, classTokenOf, looksConcrete } from '../nest-internals/provider-tokens.js';

/**
 * Attaches every `@Validated` instance of the container to this application's validator, and checks all declarations at
 * start-up. `ValidationModule` registers it.
 * @example `await app.init(); // rejects with one ConstraintDeclarationError that lists every mistake`
 */
export class ValidationPostProcessor implements OnModuleInit {
  private readonly application: Application;
  private readonly classes = new Map<ModuleHost, Set<Class>>();
  private readonly earlyProblems: DeclarationProblem[] = [];
  private readonly externalMethods = new WeakMap<Class, Set<string>>();
  private startUpAudit: ClassAudit | undefined;

  constructor(private readonly moduleRef: ModuleRef) {
    this.application = applicationOf(moduleRef);
    interceptHandlers();
    if (this.application.optionProviders().length > 1) {
      throw new Error(
        'ValidationModule is registered more than once. Import forRoot or forRootAsync in the root module only.',
      );
    }
    this.application.inspector = {
      inspectInstance: (host, type, instance) => this.inspectInstance(host, type, instance),
      inspectMappings: () => this.inspectMappings(),
    };
    for (const module of this.application.modules.values()) this.watch(module);
    watchLazyModules(this.application.modules, (module) => this.addLazyModule(module));
    decideOnInterceptor(
      moduleRef,
      (interceptor) => interceptor instanceof ValidationInterceptor,
      () => {
        this.completeStartUp();
        return this.application.requests.isOn;
      },
    );
  }

  /** Nest calls this at start-up. It rejects if a declaration has a mistake. */
  async onModuleInit(): Promise<void> {
    const audit = this.startUpAudit ?? this.completeStartUp();
    audit.report(this.earlyProblems);
    await assertCallsIntercepted(this.moduleRef);
    await Promise.all([...audit.providersInUse.sources.keys()].map((source) => source.prepare()));
  }

  /**
   * Watches the providers that do not attach themselves through an injection hook: those that a factory makes, and
   * classes that are validated only through a contract.
   */
  private watch(module: NestModule): void {
    const aliases = aliasesOfProducts(module).filter((alias) => classTokenOf(module, alias));
    for (const registration of [...registrationsOf(module), ...aliases]) {
      const constructed = constructedClassOf(registration);
      if (constructed && contractsOf(constructed).length > 0)
        attachProvider(this.application, module, registration, isValidatedClass);
      if (constructed) continue;
      const token = classTokenOf(module, registration);
      watchProducts(registration, (product) => this.addProduct(module, product, token));
    }
  }

  private addProduct(module: NestModule, product: unknown, token: Class | undefined): void {
    if (!isObject(product)) return;
    const contract = token && !looksConcrete(token) ? token : undefined;
    const found = classOfInstance(product);
    const type = found && contract ? implementerOf(product, found, contract) : found;
    if (type && contract && implementContract(type, contract)) this.application.forgetChecksUnder(contract);
    if (token) this.inspectLate([token], product);
    if (!type) return;
    const host = this.application.hostOf(module);
    if (!isValidatedClass(type, host.options)) return this.inspectInstance(host, type, product);
    addInjectionHook(type);
    // A factory may hand on another provider's instance, which keeps its own module.
    if (!isAttachedTo(product, this.application.validator)) this.application.attach(product, module);
  }

  /** Runs when all providers exist and no handler is registered yet. Mistakes are reported later, by `onModuleInit`. */
  private completeStartUp(): ClassAudit {
    const { application } = this;
    for (const module of application.modules.values()) this.addClassesOf(module);
    watchExternalEndpoints(this.moduleRef, (instance, endpoint) => this.inspectEndpoint(instance, endpoint));
    const share = pipeShareOf(application);
    if (share) addLastGlobalPipe(moduleOf(this.moduleRef) as NestModule, share.replacement.pipe);
    const audit = this.auditAll();
    if (
      application.options.requestContext ??
      (audit.providersInUse.requestScoped().length > 0 || isInjected(application.modules, RequestMemo))
    ) {
      application.requests.turnOn();
      for (const module of application.modules.values()) this.trackRequestsOf(module);
    }
    addFallbackCalls(application.modules);
    if (!this.application.requests.isOn) audit.addMissingContext();
    for (const module of application.modules.values()) audit.warnings.push(...this.contractWarnings(module));
    return (this.startUpAudit = audit);
  }

  private addClassesOf(module: NestModule): Class[] {
    const host = this.application.hostOf(module);
    const seen = this.classesOf(host);
    // Where results are stripped, a handler without `@Validated` is watched too, so that it is logged if it sends an object.
    const stripsResults = host.validator.engine.options.unknownProperties.results === 'strip';
    const coverage = stripsResults ? ({ validateHandlers: 'all' } as const) : host.options;
    const isWanted = (type: Class): boolean => isValidatedClass(type, coverage) || borrowsValidatedMethods(type);
    return registrationsOf(module).flatMap((registration) => {
      attachProvider(this.application, module, registration, isWanted);
      const type = constructedClassOf(registration);
      if (!type) return [];
      seen.add(type);
      const instance = sharedInstanceOf(registration);
      if (isObject(instance)) this.earlyProblems.push(...this.fieldProblems(type, instance));
      return [type];
    });
  }

  /**
   * Attaches gateways, microservice handlers and resolvers, to track their requests. Global interceptors miss some of
   * these.
   */
  private trackRequestsOf(module: NestModule): void {
    const isMissed = (type: Class): boolean =>
      methodsOf(type).some(({ method }) => transportsOf(method).some(({ contextType }) => contextType !== 'http'));
    for (const registration of registrationsOf(module))
      attachProvider(this.application, module, registration, isMissed);
  }

  private addLazyModule(module: NestModule): void {
    const host = this.application.hostOf(module);
    try {
      linkContracts(module);
      const audit = new ClassAudit(this.application.validator.engine, false);
      for (const type of this.addClassesOf(module)) audit.add(host, type);
      if (!this.application.requests.isOn) audit.addMissingContext();
      audit.report();
      this.watch(module);
      this.application.validator.engine.reporter.report([], this.contractWarnings(module));
    } catch (error) {
      this.classes.delete(host);
      throw error;
    }
  }

  private inspectInstance(host: ModuleHost, type: Class, instance: object): void {
    const seen = this.classesOf(host);
    const problems = this.fieldProblems(type, instance);
    if (!this.startUpAudit) {
      this.earlyProblems.push(...problems);
    } else if (seen.has(type)) {
      refuse(problems);
    } else {
      const audit = new ClassAudit(this.application.validator.engine, false);
      audit.add(host, type);
      audit.report(problems);
    }
    seen.add(type);
    this.inspectLate(contractsOf(type), instance);
  }

  /** `contractWarnings` for a provider that is made after start-up, for a request or in a lazy module. */
  private inspectLate(contracts: readonly Class[], provided: object): void {
    const { options, validator } = this.application;
    if (!this.startUpAudit || options.enabled === false) return;
    for (const contract of contracts) {
      validator.engine.reporter.report([], uncheckedContract(validator.engine, contract, provided));
    }
  }

  private inspectEndpoint(instance: object, endpoint: Endpoint): void {
    const type = classOfInstance(instance);
    if (!type) return;
    // Each method is inspected once, although Nest registers a request-scoped handler again for each call.
    const seen = getOrCreate(this.externalMethods, type, () => new Set());
    if (!addNew(seen, endpoint.methodName) || !isExternal(type, endpoint)) return;
    const host = this.application.hostOf(undefined);
    host.validator.engine.reporter.report([], externalWarnings(host, type, endpoint));
  }

  private inspectMappings(): void {
    if (!this.startUpAudit) return;
    const audit = this.auditAll();
    if (!this.application.requests.isOn) audit.addMissingContext();
    audit.report();
  }

  private auditAll(): ClassAudit {
    const audit = new ClassAudit(this.application.validator.engine, true);
    for (const [host, seen] of this.classes) for (const type of seen) audit.add(host, type);
    return audit;
  }

  private contractWarnings(module: NestModule): DeclarationWarning[] {
    const { options, validator } = this.application;
    return options.enabled === false ? [] : uncheckedContractsIn(validator.engine, module);
  }

  private fieldProblems(type: Class, instance: object): DeclarationProblem[] {
    return this.application.options.enabled === false || isSkippedClass(type) ? [] : fieldProblems(type, instance);
  }

  private classesOf(host: ModuleHost): Set<Class> {
    return getOrCreate(this.classes, host, () => new Set());
  }
}

function refuse(problems: readonly DeclarationProblem[]): void {
  if (problems.length > 0) throw new ConstraintDeclarationError(problems);
}
