import { ConstraintDeclarationError } from '../../../core/src/index.js';
import type { Environment, ValidatorReference } from '../../../core/src/internal.js';
import { noteFailedCheck } from '../faults/failed-check.js';
import type { CurrentRequest } from '../request/current-request.js';
import type { ModuleHost } from './module-host.js';
import type { Caller } from './provider-source.js';

/** What the validators of one module's classes get from the container and from the request. */
export class ModuleEnvironment implements Environment, Caller {
  constructor(
    private readonly host: ModuleHost,
    readonly canWait: boolean,
    private readonly findRequest: () => CurrentRequest | undefined,
  ) {}

  resolveValidator(reference: ValidatorReference): unknown {
    return this.host.validatorSource(reference).get(this);
  }

  request(): unknown {
    return this.currentRequest('context.request').request;
  }

  hasRequest(): boolean {
    return this.findRequest() !== undefined;
  }

  locale(): string | undefined {
    return this.findRequest()?.locale(this.host.validator.engine.messages.locales, this.host.options);
  }

  checkError(error: unknown): unknown {
    return noteFailedCheck(error);
  }

  currentRequest(user: string): CurrentRequest {
    const current = this.findRequest();
    if (current) return current;
    const [problem, remedy] = this.host.tracksRequests
      ? [
          'it was used outside any request',
          'Make the call from a handler, or put the constraint in a group that this call leaves out',
        ]
      : ['the application keeps no request context', 'Set the module option requestContext to true'];
    throw new ConstraintDeclarationError({ location: user, problem, remedy });
  }
}
