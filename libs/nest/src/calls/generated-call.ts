import {
  type CallSettings,
  type Failure,
  join,
  js,
  type MethodChecker,
  noCode,
  SourceBuilder,
} from '../../../core/src/internal.js';
import { rethrowFromCheck } from '../faults/failed-check.js';
import type { Method } from '../reflection/method-site.js';

export type Invoke = (target: unknown, args: unknown[]) => unknown;

/** Checks the arguments and runs the body. Call sites that serve one method alone let the engine inline both. */
export function generateSyncCall(
  { checkParameters }: MethodChecker,
  settings: CallSettings,
  body: Method,
  fail: (failure: Failure) => never,
): Invoke {
  const source = new SourceBuilder();
  const { constant } = source;
  const spread = join(
    Array.from({ length: body.length }, (_, index) => js`, args[${index}]`),
    noCode,
  );
  return source.build(js`return function invoke(target, args) {
    let failure;
    try { failure = ${constant(checkParameters)}(args, ${constant(settings)}); }
    catch (error) { ${constant(rethrowFromCheck)}(error); }
    if (failure !== undefined) ${constant(fail)}(failure);
    return args.length === ${body.length} ? ${constant(body)}.call(target${spread}) : ${constant(body)}.apply(target, args);
  };`);
}
