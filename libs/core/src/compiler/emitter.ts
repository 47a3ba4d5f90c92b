import { conjunction, type Code, join, js, noCode, undefinedCode } from '../codegen/code.js';
import { extendsSpan } from '../interpreter/batch.js';
import { call, receive, runsUserCode, validatorFor } from '../interpreter/calls.js';
import { ValueContext } from '../interpreter/context.js';
import { blockersOf, branch, choose, holds, runLate, runWithoutValidators } from '../interpreter/control.js';
import { visitMembers } from '../interpreter/members.js';
import { enterObject, rejectUnknownKeys } from '../interpreter/objects.js';
import { checkUnion } from '../interpreter/unions.js';
import { pathNodeAt } from '../runtime/path-node.js';
import type { Executor, Runtime } from '../runtime/run.js';
import type {
  Block,
  CallStep,
  GuardStep,
  LateBlock,
  MembersStep,
  ObjectStep,
  PropertyStep,
  Step,
  TestStep,
  UnknownKeysStep,
} from '../plan/plan.js';
import { isDirectSource, isUnknownKeySource, readSource, testSource } from './expressions.js';
import { depthOf, inside, isAbsent, type Position, start } from './position.js';
import type { SourceBuilder } from '../codegen/source-builder.js';

/** Nested objects are written into their owner's function until it has this many steps; V8 optimises no huge one. */
const stepsPerFunction = 150;

const unlessStopped = js`if (run.stopped) break walk;`;
const takesValues = (step: Step): boolean => !step.onlyOnNull;
const listSize = js`(run === undefined ? 0 : run.size)`;

/** Where a block is: `exit` leaves it, and `marks` names the variables that hold the list's size before some steps. */
interface Frame {
  readonly exit: Code;
  readonly marks: ReadonlyMap<number, Code>;
}

/** Writes the statements for a block. For rare cases they call the interpreter's functions. */
export class Emitter {
  /** True once a written step leads to a recursive class. */
  metRecursion = false;
  private readonly constant: SourceBuilder['constant'];
  private steps = 0;

  constructor(
    private readonly source: SourceBuilder,
    private readonly runtime: Runtime,
    /** An expression for the run. Until it has been evaluated, the variable `run` may be undefined. */
    private readonly run: Code,
  ) {
    this.constant = source.constant;
  }

  walk(block: Block, at: Position): Code {
    return js`walk: {\n${this.block(block, at)}\n}`;
  }

  private block({ steps, late }: Block, given: Position): Code {
    const label = this.source.variable(js`block`);
    const early = late.filter(({ position }) => position < steps.length);
    const marks = new Map(early.map(({ position }) => [position, this.source.variable(js`mark`)]));
    const frame: Frame = { exit: js`break ${label};`, marks };
    if (late.length === 0) return js`${label}: {\n${this.byPresence(steps, given, frame)}\n}`;

    const [here, end] = [this.source.variable(js`here`), this.source.variable(js`end`)];
    const isLazy = needsNodeOnlyToFail({ steps, late }, given);
    const parent = isLazy ? js`(${here} ??= ${this.pathNode(given)})` : here;
    const at: Position = { ...given, parent, key: undefinedCode, holder: undefined };
    const distanceOf = ({ position }: LateBlock): Code | undefined => {
      const mark = marks.get(position);
      return mark && js`${end} - ${mark}`;
    };
    const lateSource = (entry: LateBlock): Code =>
      isLazy
        ? js`if (${here} === undefined) ${this.block(entry.block, given)} else {\n${this.lateCall(entry, at, distanceOf(entry))}\n}`
        : this.late(entry, at, distanceOf(entry));
    return js`${label}: {
      ${isLazy ? js`let ${here};` : js`const ${here} = ${this.pathNode(given)};`}
      ${join(
        [...marks.values()].map((mark) => js`let ${mark} = 0;`),
        js` `,
      )}
      ${this.byPresence(steps, at, frame)}
      ${marks.size > 0 ? js`const ${end} = ${listSize};` : noCode}
      ${join(late.map(lateSource))}
    }`;
  }

  /** Tests type and presence once, the likeliest case first, so that each step is written for what is known by then. */
  private byPresence(steps: readonly Step[], at: Position, frame: Frame): Code {
    const [first] = steps;
    if (!first) return noCode;
    if (at.isPresent) return this.sequence(steps, at, frame, takesValues);
    const present: Position = { ...at, isPresent: true };
    const whenAbsent = this.sequence(steps, at, frame, (step) => step.onNull);
    if (first.kind !== 'test' || !first.type || first.when) {
      return js`if (${isAbsent(at)}) {\n${whenAbsent}\n} else {\n${this.sequence(steps, present, frame, takesValues)}\n}`;
    }
    return js`if (${this.test(first, at)}) {
      ${this.sequence(steps, { ...present, type: first.type }, frame, (step) => step !== first && takesValues(step))}
    } else if (${isAbsent(at)}) {
      ${whenAbsent}
    } else {
      ${this.fail(first, at)} ${frame.exit}
    }`;
  }

  private sequence(steps: readonly Step[], at: Position, frame: Frame, applies: (step: Step) => boolean): Code {
    const lines = steps.flatMap((step, index) => {
      const variable = frame.marks.get(index);
      const mark = variable ? [js`${variable} = ${listSize};`] : [];
      if (!applies(step)) return mark;
      this.steps++;
      const body = this.step(step, at, frame);
      const condition = this.condition(step, at);
      return [...mark, condition ? js`if (${condition}) {\n${body}\n}` : body];
    });
    return join(lines);
  }

  private condition({ when }: Step, at: Position): Code | undefined {
    return when && js`${this.constant(holds)}(${this.run}, ${this.constant(when)}, ${at.owner})`;
  }

  private step(step: Step, at: Position, frame: Frame): Code {
    switch (step.kind) {
      case 'test':
        return js`if (!(${this.test(step, at)})) { ${this.fail(step, at)} ${step.type ? frame.exit : noCode} }`;
      case 'property':
        return this.property(step, at);
      case 'members':
        return this.members(step, at);
      case 'guard':
        return this.guard(step, at);
      case 'object':
        return this.object(step, at);
      case 'call':
        return this.call(step, at);
      case 'unknownKeys':
        return this.unknownKeys(step, at);
      case 'branch':
        return this.delegate(branch, step, at.value, at.owner, this.pathNode(at), depthOf(at));
      case 'choose':
        return this.delegate(choose, step, at.value, at.owner, this.pathNode(at), depthOf(at));
      case 'union':
        return this.delegate(checkUnion, step, at.value, at.owner, this.pathNode(at), depthOf(at));
      case 'note':
        return this.delegate(step.note, step, at.value);
      case 'instances':
        return this.delegate(step.search, step, at.value, at.owner, this.pathNode(at), depthOf(at));
    }
  }

  private test(step: TestStep, at: Position): Code {
    return testSource(step, at, this.source);
  }

  private fail({ rule }: TestStep, at: Position): Code {
    return js`if (${this.run}.fail(${this.constant(rule)}, ${at.value}, ${at.parent}, ${at.key})) break walk;`;
  }

  private property(step: PropertyStep, at: Position): Code {
    const { label, skipsUndefined, block } = step;
    const value = this.source.variable(js`property`);
    const body = this.block(
      block,
      inside(at, {
        value,
        owner: at.value,
        parent: at.key === undefinedCode ? at.parent : this.pathNode(at),
        key: this.constant(label),
        holder: at,
      }),
    );
    return js`const ${value} = ${readSource(step, at.value, this.source)};\n${skipsUndefined ? js`if (${value} !== undefined) ${body}` : body}`;
  }

  private guard(step: GuardStep, at: Position): Code {
    if (!at.isPresent) return this.block(step.block, at);
    const tests = step.tests.map((test) => {
      const condition = this.condition(test, at);
      return js`(${condition ? js`!${condition} || ` : noCode}(${this.test(test, at)}))`;
    });
    return js`if (${conjunction(tests)}) ${this.block(step.block, at)} else {
      ${this.delegate(runWithoutValidators, step, at.value, at.owner, this.pathNode(at), depthOf(at))}
    }`;
  }

  private members(step: MembersStep, at: Position): Code {
    const general = (pathNode = this.pathNode(at), start = js`0`): Code => {
      const member = this.constant(lazyExecutor(this.runtime, step.block));
      return this.delegate(visitMembers, step, member, at.value, at.owner, pathNode, depthOf(at), start);
    };
    if (step.over === 'keys' || step.covers) return general();
    const pathNode = this.source.variable(js`place`);
    const index = this.source.variable(js`index`);
    const value = this.source.variable(js`member`);
    const parent = js`(${pathNode} ??= ${this.pathNode(at)})`;
    const loop = js`let ${pathNode};
      for (let ${index} = 0; ${index} < ${at.value}.length; ${index}++) {
        ${step.mayCall ? js`if (run !== undefined && run.mayPauseOrSkip) { ${general(parent, index)} break; }` : noCode}
        const ${value} = ${at.value}[${index}];
        ${this.block(step.block, inside(at, { value, owner: at.owner, parent, key: index }))}
      }`;
    return at.type === 'array' ? loop : js`if (Array.isArray(${at.value})) {\n${loop}\n} else {\n${general()}\n}`;
  }

  private object(step: ObjectStep, at: Position): Code {
    const { value } = at;
    const general = this.delegate(enterObject, step, value, at.parent, at.key, depthOf(at));
    const { block, recursive } = step.declared();
    this.metRecursion ||= recursive;
    if (recursive) return general;
    const within: Position = { ...at, owner: value, nesting: at.nesting + 1, isPresent: true, type: undefined };
    const body =
      this.steps < stepsPerFunction
        ? this.block(block, within)
        : js`${this.constant(this.runtime.executorOf(block))}(${this.run}, ${value}, ${value}, ${at.parent}, ${at.key}, ${depthOf(within)});
           ${unlessStopped}`;
    return js`if (${depthOf(at)} <= ${this.constant(this.runtime.limits.maxDepth)} && ${isDirectSource(step, value, this.source)}) {
        ${body}
      } else {
        ${general}
      }`;
  }

  private unknownKeys(step: UnknownKeysStep, at: Position): Code {
    const name = this.source.variable(js`name`);
    return js`for (const ${name} in ${at.value}) if (${isUnknownKeySource(step, name, this.source)}) {
      ${this.delegate(rejectUnknownKeys, step, at.value, at.parent, at.key)}
      break;
    }`;
  }

  /**
   * Writes the call of a constraint's function in place, so that V8 can inline it and often avoid allocating the
   * context.
   */
  private call(step: CallStep, at: Position): Code {
    const { value, owner, parent, key, holder } = at;
    const general = this.delegate(call, step, value, owner, parent, key);
    if (step.view) return general;
    const [context, result] = [this.source.variable(js`context`), this.source.variable(js`result`)];
    const place = holder ? js`${holder.parent}, ${holder.key}, ${key}` : js`${parent}, ${key}`;
    const args = js`${this.run}, ${this.constant(step)}, ${value}, ${owner}, ${place}`;
    const newContext = js`const ${context} = new ${this.constant(ValueContext)}(${args});`;
    const ask = (validator: Code): Code => js`const ${result} = ${validator}.isValid(${value}, ${context});
      if (${result} !== true || ${context}.added !== undefined) ${this.constant(receive)}(${context}, ${result});`;
    if (step.validator || step.accepts) {
      const validator = this.source.variable(js`validator`);
      return js`if (run?.slot?.lastSpan === undefined || !${this.constant(extendsSpan)}(${args})) {
        ${newContext}
        const ${validator} = ${this.constant(validatorFor)}(${context});
        if (${validator} !== undefined) { ${ask(validator)} }
        ${unlessStopped}
      }`;
    }
    return js`if (${this.run}.pending === undefined) {
      ${newContext}
      ${runsUserCode(step) ? js`run.countCall(${owner});` : noCode}
      ${ask(this.constant(step.use.definition))}
      ${unlessStopped}
    } else {
      ${general}
    }`;
  }

  private late(entry: LateBlock, at: Position, distance: Code | undefined): Code {
    const general = this.lateCall(entry, at, distance);
    const isClear = js`(${at.parent}.flags & ${blockersOf(entry)}) === 0${distance ? js` && ${distance} === 0` : noCode}`;
    return js`if (${isClear}) ${this.block(entry.block, at)} else {\n${general}\n}`;
  }

  private lateCall(entry: LateBlock, at: Position, distance: Code | undefined): Code {
    return this.delegate(runLate, entry, at.value, at.owner, at.parent, depthOf(at), distance ?? js`0`);
  }

  private delegate(perform: (...args: never[]) => void, step: Step | LateBlock, ...args: Code[]): Code {
    return js`${this.constant(perform)}(${this.run}, ${this.constant(step)}, ${join(args, js`, `)}); ${unlessStopped}`;
  }

  private pathNode({ parent, key }: Position): Code {
    return key === undefinedCode && parent !== undefinedCode
      ? parent
      : js`${this.constant(pathNodeAt)}(${parent}, ${key})`;
  }
}

/**
 * Whether a block needs a path node only if a test fails. That holds for tests followed by one validator, as in
 * `@IsInteger() @Exists() id`, since only a failed test sets a flag on the node. A value without a key of its own is
 * excluded, since its node may have flags already.
 */
function needsNodeOnlyToFail({ steps, late }: Block, { key }: Position): boolean {
  const lateSteps = late.flatMap(({ block }) => block.steps);
  const isOneCall = lateSteps.length === 1 && lateSteps[0]?.kind === 'call';
  return isOneCall && steps.every(({ kind }) => kind === 'test') && key !== undefinedCode && key !== start.key;
}

/** An executor that compiles its block on first use, for branches that are rarely taken. */
function lazyExecutor(runtime: Runtime, block: Block): Executor {
  let execute: Executor | undefined;
  return (run, value, owner, parent, key, depth) =>
    (execute ??= runtime.executorOf(block))(run, value, owner, parent, key, depth);
}
