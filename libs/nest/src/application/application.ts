import { Logger } from '@nestjs/common';
import type { ModuleRef, ModulesContainer } from '@nestjs/core';
import { type Adapter, type Class, EngineValidator, getOrCreate, sharedState } from '../../../core/src/internal.js';
import { invalidOption } from '../faults/fault-options.js';
import { projectTypesOf } from './declared-types.js';
import { ModuleHost } from './module-host.js';
import { RequestTracker } from '../request/request-tracker.js';
import { VALIDATION_OPTIONS, type ValidationModuleOptions } from '../options/validation.options.js';
import { attachThrough, isAttachedByUser } from '../interception/attach-validator.js';
import { classOfInstance } from '../reflection/method-origin.js';
import { AttachedClasses } from '../interception/attached-classes.js';
import { isCreated, modulesOf, type NestModule, type Registration } from '../nest-internals/container.js';
import { ownProvider, sharedInstanceOf } from '../nest-internals/providers.js';
import { assertNestFits } from '../nest-internals/nest-shape.js';
import { reportOnlyProblems } from '../options/report-only.js';
import { linkContracts } from './contracts.js';

/** Checks the instances and mappings that appear after start-up. Both methods throw if they find a mistake. */
export interface Inspector {
  inspectInstance(host: ModuleHost, type: Class, instance: object): void;
  inspectMappings(): void;
}

const logger = new Logger('ValidationModule');
const applications = sharedState('applications', () => new WeakMap<ModulesContainer, Application>());

export function applicationOf(moduleRef: ModuleRef): Application {
  assertNestFits(moduleRef);
  const modules = modulesOf(moduleRef);
  return getOrCreate(applications, modules, () => new Application(modules));
}

/** With `validateHandlers: 'all'`, the adapter for class-validator does the work of a global pipe. */
function ruleSourcesOf({ ruleSources, validateHandlers }: ValidationModuleOptions): readonly Adapter[] | undefined {
  if (validateHandlers !== 'all' || !Array.isArray(ruleSources)) return ruleSources;
  return ruleSources.map((source: Adapter | undefined) => source?.inPlaceOfPipe?.() ?? (source as Adapter));
}

/**
 * The validation state of one Nest application. It is not a provider, because it is needed before any provider exists.
 */
export class Application {
  /**
   * The module's options. The defaults apply until the factory of `forRootAsync` returns, since it may call validated
   * providers.
   */
  options: ValidationModuleOptions = {};
  validator: EngineValidator;
  inspector: Inspector | undefined;
  readonly requests = new RequestTracker();
  private readonly hosts = new Map<NestModule | undefined, AttachedClasses>();

  constructor(readonly modules: ModulesContainer) {
    for (const module of modules.values()) linkContracts(module);
    const [provider] = this.optionProviders();
    if (provider && isCreated(provider)) this.options = (sharedInstanceOf(provider) ?? {}) as ValidationModuleOptions;
    this.validator = this.createValidator();
  }

  optionProviders(): Registration[] {
    return [...this.modules.values()].flatMap((module) => ownProvider(module, VALIDATION_OPTIONS) ?? []);
  }

  configure(options: ValidationModuleOptions): EngineValidator {
    const { validateHandlers = 'annotated' } = options;
    if (validateHandlers !== 'annotated' && validateHandlers !== 'all') {
      throw invalidOption('validateHandlers', validateHandlers, "'annotated' or 'all'");
    }
    this.validator.engine.reporter.report(reportOnlyProblems('The option reportOnly', options.reportOnly));
    const lacksTypes = options.declaredTypes && !this.validator.engine.options.projectTypes;
    if (options !== this.options || lacksTypes) {
      this.options = options;
      this.validator = this.createValidator();
      this.rewrapMethods();
    }
    attachThrough(this.hostOf(undefined));
    return this.validator;
  }

  /** The host of a module. Without a module, validators are looked up in the whole application and no advice runs. */
  hostOf(module: NestModule | undefined): ModuleHost {
    return this.classesOf(module).host as ModuleHost;
  }

  classesOf(module: NestModule | undefined): AttachedClasses {
    return getOrCreate(this.hosts, module, () => new AttachedClasses(new ModuleHost(this, module)));
  }

  attach(instance: object, module: NestModule | undefined): void {
    const type = classOfInstance(instance);
    if (!type || isAttachedByUser(instance)) return;
    this.classesOf(module).attach(instance, type);
    this.inspector?.inspectInstance(this.hostOf(module), type, instance);
  }

  /** Discards the prepared checks once a class is found to implement `contract`, which may be after its first calls. */
  forgetChecksUnder(contract: Class): void {
    const { catalog, options } = this.validator.engine;
    if (catalog.constrainedMethods(contract).length > 0) this.validator.setMappings(options.mappings);
  }

  private createValidator(): EngineValidator {
    const validator = new EngineValidator(
      {
        ...this.options,
        ruleSources: ruleSourcesOf(this.options),
        projectTypes: projectTypesOf(this.options),
        ignoresDefaultTypes: this.optionProviders().length > 0,
      },
      this.hostOf(undefined).environment(true),
      (text) => logger.warn(text),
    );
    validator.onMappingsChanged(() => {
      this.inspector?.inspectMappings();
      this.rewrapMethods();
    });
    return validator;
  }

  private rewrapMethods(): void {
    for (const classes of this.hosts.values()) classes.rewrapMethods();
  }
}
