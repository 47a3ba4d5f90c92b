import {
  type CallSettings,
  join,
  js,
  type MethodChecker,
  noCode,
  type Outcome,
  SourceBuilder,
} from '../../../core/src/internal.js';
import type { Method } from '../reflection/method-site.js';

export type Invoke = (target: unknown, args: unknown[]) => unknown;

/**
 * Generates a function that checks the arguments and runs the body. Each method gets its own, so that V8 can inline
 * both.
 */
export function generateCall(
  { checkParameters }: MethodChecker,
  settings: CallSettings,
  body: Method,
  unlessValid: (outcome: NonNullable<Outcome>, target: unknown, args: unknown[]) => unknown,
  onError: (error: unknown) => unknown,
): Invoke {
  const source = new SourceBuilder();
  const { constant } = source;
  const spread = join(
    Array.from({ length: body.length }, (_, index) => js`, args[${index}]`),
    noCode,
  );
  return source.build(js`return function invoke(target, args) {
    let outcome;
    try { outcome = ${constant(checkParameters)}(args, ${constant(settings)}); }
    catch (error) { return ${constant(onError)}(error); }
    if (outcome !== undefined) return ${constant(unlessValid)}(outcome, target, args);
    return args.length === ${body.length} ? ${constant(body)}.call(target${spread}) : ${constant(body)}.apply(target, args);
  };`);
}
