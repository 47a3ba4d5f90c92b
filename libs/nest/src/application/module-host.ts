import type { ExecutionContext, InjectionToken, Type } from '@nestjs/common';
import type { ValidatorToken } from '../../../core/src/index.js';
import {
  type Class,
  type EngineValidator,
  getOrCreate,
  tokenName,
  type ValidatorReference,
} from '../../../core/src/internal.js';
import type { Advisor } from '../calls/advice.js';
import type { Application } from './application.js';
import type { NestModule } from '../nest-internals/container.js';
import type { Host } from '../calls/host.js';
import { isValidatedClass } from '../reflection/validated-metadata.js';
import type { Advice, ValidationModuleOptions } from '../options/validation.options.js';
import { ModuleEnvironment } from './module-environment.js';
import { findProvider } from './provider-lookup.js';
import { fixedSource, type ProviderSource } from './provider-source.js';

/** Serves the instances of one module: their validators and advice resolve from there first. */
export class ModuleHost implements Host {
  private readonly sources = new WeakMap<ValidatorReference | Advice, ProviderSource>();
  private readonly atOnce: ModuleEnvironment;
  private readonly waiting: ModuleEnvironment;

  constructor(
    private readonly application: Application,
    readonly module: NestModule | undefined,
  ) {
    this.atOnce = new ModuleEnvironment(this, false, () => application.requests.current());
    this.waiting = new ModuleEnvironment(this, true, () => application.requests.current());
  }

  get validator(): EngineValidator {
    return this.application.validator;
  }

  get options(): ValidationModuleOptions {
    return this.application.options;
  }

  get tracksRequests(): boolean {
    return this.application.requests.isOn;
  }

  environment(canWait: boolean): ModuleEnvironment {
    return canWait ? this.waiting : this.atOnce;
  }

  keepRequest(): <T>(work: () => T) => T {
    return this.application.requests.keep();
  }

  inRequest(context: ExecutionContext, run: () => unknown): unknown {
    return this.application.requests.run(context, run);
  }

  advisorsOf(type: Class, methodName: string): Advisor[] {
    return this.adviceOn(type, methodName).map(
      (advice) => (canWait) => this.adviceSource(advice).get(this.environment(canWait)) as ReturnType<Advisor>,
    );
  }

  adviceOn(type: Class, methodName: string): readonly Advice[] {
    const { advice } = this.options;
    if (!advice || !this.module || !isValidatedClass(type, this.options)) return [];
    // An interceptor that is itself @Validated must not run around its own `invoke`.
    return advice.filter(({ use, match }) => use !== type && (match?.(type as Type, methodName) ?? true));
  }

  adviceSource(advice: Advice): ProviderSource {
    return getOrCreate(this.sources, advice, () => this.find('advice', [advice.use], false, ['invoke']));
  }

  validatorSource(reference: ValidatorReference): ProviderSource {
    return this.sources.get(reference) ?? getOrCreate(this.sources, reference, () => this.findValidator(reference));
  }

  private findValidator({ constraintName, token, candidates }: ValidatorReference): ProviderSource {
    const tokens: readonly ValidatorToken[] = token === undefined ? candidates() : [token];
    const [only] = tokens.length === 1 ? tokens : [];
    const supplied = only === undefined ? undefined : this.options.resolveValidator?.(only);
    if (only !== undefined && supplied !== undefined) return fixedSource(tokenName(only), supplied, () => supplied);
    return this.find(`@${constraintName}`, tokens, token === undefined, ['isValid', 'areValid']);
  }

  private find(user: string, tokens: readonly InjectionToken[], byClass: boolean, methods: string[]): ProviderSource {
    return findProvider(this.application.modules, this.module, { user, tokens, byClass, methods });
  }
}
