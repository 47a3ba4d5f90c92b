// The hook depends on Nest's `callback.apply(instance, args)`. Each of Nest's callers proves that with its first real
// call, because a made-up call would show up in traces, and the callers of the optional packages are out of our reach.
import type { ContextUtils } from '@nestjs/core/helpers/context-utils.js';
import { noteKey, noteOn } from './call-note.js';
import { misfit } from './misfit.js';
import { patchMethod } from './patch-method.js';

const watched = new WeakSet<ContextUtils>();

/**
 * Each caller has its own `utils`, which makes the arrays of arguments. Until the hook has taken a call, those arrays
 * throw if anything else reads them first, so the handler cannot start. Later calls get plain arrays.
 */
export function refuseMissedCalls(utils: ContextUtils): void {
  if (watched.has(utils)) return;
  watched.add(utils);
  const onProven: () => void = patchMethod<[number], unknown[]>(utils, 'createNullArray', (create, [length]) =>
    unreadableUntilTaken(create(length), onProven),
  );
}

function unreadableUntilTaken(args: unknown[], onTaken: () => void): unknown[] {
  let isTaken = false;
  return new Proxy(args, {
    get(_, key) {
      const note = isTaken ? undefined : noteOn(args);
      if (note && key === noteKey) {
        isTaken = true;
        onTaken();
      }
      // Every way of calling a function with an array reads its length. A frozen handler has its own warning.
      if (note && key === 'length' && Object.isExtensible(note.context.getHandler())) {
        throw misfit([`the way in which it calls ${note.context.getClass().name}.${note.endpoint.methodName}`]);
      }
      return Reflect.get(args, key) as unknown;
    },
  });
}
