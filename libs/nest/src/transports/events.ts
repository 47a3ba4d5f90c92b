import type { ArgumentsHost } from '@nestjs/common';
import { isObject, sharedState } from '../../../core/src/internal.js';

const eventContexts = sharedState('event-contexts', () => new WeakSet<object>());

/** Nest does not tell a filter whether anybody waits for a reply, so the contexts of events are noted beforehand. */
export function noteEvent(context: unknown): void {
  if (isObject(context)) eventContexts.add(context);
}

export function isEvent(host: ArgumentsHost): boolean {
  return eventContexts.has(host.getArgByIndex(1));
}
