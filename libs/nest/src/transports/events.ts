import type { ArgumentsHost, CanActivate } from '@nestjs/common';
import { sharedState } from '../../../core/src/internal.js';
import { isEventHandler } from '../nest-internals/handler-metadata.js';

const eventContexts = sharedState('event-contexts', () => new WeakSet<object>());

/** Nest does not tell a filter which handler failed, so this guard notes the calls that are events. */
export const eventMarker = sharedState('event-marker', (): CanActivate => ({
  canActivate(context) {
    const transportContext: unknown = context.getArgByIndex(1);
    if (isEventHandler(context.getHandler()) && typeof transportContext === 'object' && transportContext !== null) {
      eventContexts.add(transportContext);
    }
    return true;
  },
}));

export function isEvent(host: ArgumentsHost): boolean {
  return eventContexts.has(host.getArgByIndex(1));
}
