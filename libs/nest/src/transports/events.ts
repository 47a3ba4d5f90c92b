import type { ArgumentsHost, CanActivate } from '@nestjs/common';
import { isObject, sharedState } from '../../../core/src/internal.js';
import { isEventHandler } from '../nest-internals/handler-metadata.js';

const eventContexts = sharedState('event-contexts', () => new WeakSet<object>());

/** Nest does not tell a filter whether anybody waits for a reply, so the contexts of events are noted beforehand. */
export function noteEvent(context: unknown): void {
  if (isObject(context)) eventContexts.add(context);
}

/** An `@EventPattern` has no reply, even where a server calls it as it would for a request. */
export const eventMarker = sharedState('event-marker', (): CanActivate => ({
  canActivate(context) {
    if (isEventHandler(context.getHandler())) noteEvent(context.getArgByIndex(1));
    return true;
  },
}));

export function isEvent(host: ArgumentsHost): boolean {
  return eventContexts.has(host.getArgByIndex(1));
}
