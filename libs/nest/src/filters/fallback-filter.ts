import { type ArgumentsHost, type ExceptionFilter, Inject, type Type } from '@nestjs/common';
import { ApplicationConfig } from '@nestjs/core';
import { addLastClassFilter, CatchIf, enhancersOf, type Listener } from '../nest-internals/enhancers.js';

interface InstalledFilter {
  readonly filter: ExceptionFilter;
  takes(exception: unknown): boolean;
}

/**
 * A filter for classes that global filters do not reach. A class is shared by all applications of a process, so it
 * names only a token, and each application resolves that to an instance that takes nothing until it is installed.
 */
export class FallbackFilter {
  private readonly installed = new WeakMap<ApplicationConfig, InstalledFilter>();
  private readonly token: Type;

  constructor() {
    const instanceFor = (config: ApplicationConfig): object => this.instanceFor(config);
    class ConstraintViolationFallback {
      constructor(@Inject(ApplicationConfig) config: ApplicationConfig) {
        return instanceFor(config);
      }
    }
    this.token = ConstraintViolationFallback;
  }

  install(config: ApplicationConfig, listeners: readonly Listener[], installed: InstalledFilter): void {
    this.installed.set(config, installed);
    const instance = this.instanceFor(config);
    for (const listener of listeners) {
      addLastClassFilter(listener.type, this.token);
      listener.provideFilter(this.token, instance);
    }
  }

  isOn(type: object): boolean {
    return enhancersOf(type, 'filter').includes(this.token);
  }

  private instanceFor(config: ApplicationConfig): ExceptionFilter {
    const installed = (): InstalledFilter | undefined => this.installed.get(config);

    // A filter cannot pass an exception on, so it has to decline before Nest chooses it.
    @CatchIf((exception) => installed()?.takes(exception) ?? false)
    class ApplicationFallback implements ExceptionFilter {
      catch(exception: unknown, host: ArgumentsHost): unknown {
        return installed()?.filter.catch(exception, host);
      }
    }
    return new ApplicationFallback();
  }
}
