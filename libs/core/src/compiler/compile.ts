import { js, noCode, undefinedCode } from '../codegen/code.js';
import type { PreparedCheck, Entry } from '../runtime/entry.js';
import type { Executor, Runtime } from '../runtime/run.js';
import type { Block } from '../plan/plan.js';
import { once } from '../shared/collections.js';
import { Emitter } from './emitter.js';
import { characterVariable } from './lower-regexp.js';
import { isFlat, proofSource } from './proof.js';
import { start } from './position.js';
import { SourceBuilder } from '../codegen/source-builder.js';

/** Generates the function that does what `interpret(block)` does. */
export function compile(block: Block, runtime: Runtime): Executor {
  const source = new SourceBuilder();
  const walk = new Emitter(source, runtime, js`run`).walk(block, start);
  return source.build(js`return function validate(run, value, owner, parent, key, depth) {
    let ${characterVariable};
    ${walk}
  };`);
}

/** Generates what `interpretCheck` gives. It begins a run only when it needs one, so a valid value allocates nothing. */
export function compileCheck(block: Block, entry: Entry): PreparedCheck {
  if (!isFlat(block)) return compileWalk(block, entry);
  const source = new SourceBuilder();
  const walk = source.constant(once(() => compileWalk(block, entry)));
  return source.build(js`return function check(value, settings, given) {
    return ${proofSource(block, start.value, entry.runtime.limits.maxDepth, source)} ? undefined : ${walk}()(value, settings, given);
  };`);
}

function compileWalk(block: Block, entry: Entry): PreparedCheck {
  const source = new SourceBuilder();
  const { constant } = source;
  const emitter = new Emitter(source, entry.runtime, js`(run ??= ${constant(entry)}.begin(settings, owner))`);
  const walk = emitter.walk(block, { ...start, parent: undefinedCode, key: constant(entry.key) });
  const proof = emitter.metRecursion && proofSource(block, start.value, entry.runtime.limits.maxDepth, source);
  return source.build(js`return function check(value, settings, given) {
    ${proof ? js`if (${proof}) return undefined;` : noCode}
    const owner = given === undefined ? value : given, depth = 0;
    let run, ${characterVariable};
    try {
      ${walk}
      return run === undefined ? undefined : ${constant(entry)}.finish(run);
    } catch (error) {
      run?.abort(error);
      throw error;
    }
  };`);
}
