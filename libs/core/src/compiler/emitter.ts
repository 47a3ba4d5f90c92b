import { call, receive } from '../interpreter/calls.js';
import { ValueContext } from '../interpreter/context.js';
import { blockersOf, branch, choose, holds, runLate } from '../interpreter/control.js';
import { searchInstances } from '../interpreter/instances.js';
import { visitMembers } from '../interpreter/members.js';
import { enterObject, rejectUnknownKeys } from '../interpreter/objects.js';
import { pathNodeAt } from '../runtime/path-node.js';
import type { Runtime } from '../runtime/run.js';
import type {
  Block,
  CallStep,
  LateBlock,
  MembersStep,
  ObjectStep,
  PropertyStep,
  Step,
  TestStep,
} from '../plan/plan.js';
import { matchSource } from './lower-regexp.js';
import { depthOf, inside, isAbsent, type Position } from './position.js';
import type { SourceBuilder } from '../codegen/source-builder.js';

/** Nested objects are written into their owner's function until it has this many steps; V8 optimises no huge one. */
const stepsPerFunction = 150;

const unlessStopped = 'if (run.stopped) break walk;';
const takesValues = (step: Step): boolean => !step.onlyOnNull;
const listSize = '(run === undefined ? 0 : run.size)';

/** Where a block is: `exit` leaves it, and `marks` names the variables that hold the list's size before some steps. */
interface Frame {
  readonly exit: string;
  readonly marks: ReadonlyMap<number, string>;
}

/** Writes the statements for a block. All that is rare is left to the functions that the interpreter uses. */
export class Emitter {
  private readonly constant: SourceBuilder['constant'];
  private steps = 0;

  constructor(
    private readonly source: SourceBuilder,
    private readonly runtime: Runtime,
    /** An expression for the run. Until it has been evaluated, the variable `run` may be undefined. */
    private readonly run: string,
  ) {
    this.constant = source.constant;
  }

  walk(block: Block, at: Position): string {
    return `walk: {\n${this.block(block, at)}\n}`;
  }

  private block({ steps, late }: Block, given: Position): string {
    const label = this.source.variable('block');
    const early = late.filter(({ position }) => position < steps.length);
    const marks = new Map(early.map(({ position }) => [position, this.source.variable('mark')]));
    const frame: Frame = { exit: `break ${label};`, marks };
    if (late.length === 0) return `${label}: {\n${this.byPresence(steps, given, frame)}\n}`;

    const [here, end] = [this.source.variable('here'), this.source.variable('end')];
    const at: Position = { ...given, parent: here, key: 'undefined' };
    return `${label}: {
      const ${here} = ${this.pathNode(given)};
      ${[...marks.values()].map((mark) => `let ${mark} = 0;`).join(' ')}
      ${this.byPresence(steps, at, frame)}
      ${marks.size > 0 ? `const ${end} = ${listSize};` : ''}
      ${late.map((entry) => this.late(entry, at, marks.has(entry.position) ? `${end} - ${marks.get(entry.position)}` : undefined)).join('\n')}
    }`;
  }

  /** Tests type and presence once, the likeliest case first, so that each step is written for what is known by then. */
  private byPresence(steps: readonly Step[], at: Position, frame: Frame): string {
    const [first] = steps;
    if (!first) return '';
    if (at.isPresent) return this.sequence(steps, at, frame, takesValues);
    const present: Position = { ...at, isPresent: true };
    const whenAbsent = this.sequence(steps, at, frame, (step) => step.onNull);
    if (first.kind !== 'test' || !first.type || first.when) {
      return `if (${isAbsent(at)}) {\n${whenAbsent}\n} else {\n${this.sequence(steps, present, frame, takesValues)}\n}`;
    }
    return `if (${this.test(first, at)}) {
      ${this.sequence(steps, { ...present, type: first.type }, frame, (step) => step !== first && takesValues(step))}
    } else if (${isAbsent(at)}) {
      ${whenAbsent}
    } else {
      ${this.fail(first, at)} ${frame.exit}
    }`;
  }

  private sequence(steps: readonly Step[], at: Position, frame: Frame, applies: (step: Step) => boolean): string {
    const lines = steps.flatMap((step, index) => {
      const mark = frame.marks.has(index) ? [`${frame.marks.get(index)} = ${listSize};`] : [];
      if (!applies(step)) return mark;
      this.steps++;
      const body = this.step(step, at, frame);
      const condition = step.when && `${this.constant(holds)}(${this.run}, ${this.constant(step.when)}, ${at.owner})`;
      return [...mark, condition ? `if (${condition}) {\n${body}\n}` : body];
    });
    return lines.join('\n');
  }

  private step(step: Step, at: Position, frame: Frame): string {
    switch (step.kind) {
      case 'test':
        return `if (!(${this.test(step, at)})) { ${this.fail(step, at)} ${step.type ? frame.exit : ''} }`;
      case 'property':
        return this.property(step, at);
      case 'members':
        return this.members(step, at);
      case 'object':
        return this.object(step, at);
      case 'call':
        return this.call(step, at);
      case 'unknownKeys':
        return this.delegate(rejectUnknownKeys, step, at.value, at.parent, at.key);
      case 'branch':
        return this.delegate(branch, step, at.value, at.owner, this.pathNode(at), depthOf(at));
      case 'choose':
        return this.delegate(choose, step, at.value, at.owner, this.pathNode(at), depthOf(at));
      case 'instances':
        return this.delegate(searchInstances, step, at.value, at.owner, this.pathNode(at), depthOf(at));
    }
  }

  private test({ test, inline }: TestStep, { value, type }: Position): string {
    const { constant, source } = this;
    const fallback = `${constant(test)}(${value})`;
    return (
      inline?.({ value, type, fallback, constant, matches: (regexp) => matchSource(regexp, value, source) }) ?? fallback
    );
  }

  private fail({ rule }: TestStep, at: Position): string {
    return `if (${this.run}.fail(${this.constant(rule)}, ${at.value}, ${at.parent}, ${at.key})) break walk;`;
  }

  private property({ read, label, skipsUndefined, block }: PropertyStep, at: Position): string {
    const value = this.source.variable('property');
    const reading =
      typeof read === 'function' ? `${this.constant(read)}(${at.value})` : `${at.value}[${this.constant(read)}]`;
    const body = this.block(
      block,
      inside(at, {
        value,
        owner: at.value,
        parent: at.key === 'undefined' ? at.parent : this.pathNode(at),
        key: this.constant(label),
      }),
    );
    return `const ${value} = ${reading};\n${skipsUndefined ? `if (${value} !== undefined) ${body}` : body}`;
  }

  private members(step: MembersStep, at: Position): string {
    const general = (): string => {
      const member = this.constant(this.runtime.executorOf(step.block));
      return this.delegate(visitMembers, step, member, at.value, at.owner, this.pathNode(at), depthOf(at));
    };
    if (step.over === 'keys') return general();
    const [pathNode, index, value] = ['place', 'index', 'member'].map((name) => this.source.variable(name)) as [
      string,
      string,
      string,
    ];
    const parent = `(${pathNode} ??= ${this.pathNode(at)})`;
    const loop = `let ${pathNode};
      for (let ${index} = 0; ${index} < ${at.value}.length; ${index}++) {
        const ${value} = ${at.value}[${index}];
        ${this.block(step.block, inside(at, { value, owner: at.owner, parent, key: index }))}
      }`;
    return at.type === 'array' ? loop : `if (Array.isArray(${at.value})) {\n${loop}\n} else {\n${general()}\n}`;
  }

  private object(step: ObjectStep, at: Position): string {
    const { value } = at;
    const general = this.delegate(enterObject, step, value, at.parent, at.key, depthOf(at));
    const { block, recursive } = step.declared();
    if (recursive) return general;
    const within: Position = { ...at, owner: value, nesting: at.nesting + 1, isPresent: true, type: undefined };
    const body =
      this.steps < stepsPerFunction
        ? this.block(block, within)
        : `${this.constant(this.runtime.executorOf(block))}(${this.run}, ${value}, ${value}, ${at.parent}, ${at.key}, ${depthOf(within)});
           ${unlessStopped}`;
    const prototype = this.source.variable('prototype');
    const isDeclared = step.prototype ? ` || ${prototype} === ${this.constant(step.prototype)}` : '';
    // Any property read tells V8 the object's shape, from which it knows the prototype without a call.
    const prototypeOf = `(${value}.constructor, Object.getPrototypeOf(${value}))`;
    return `let ${prototype};
      if (${depthOf(at)} <= ${this.constant(this.runtime.limits.maxDepth)} &&
          ((${prototype} = ${prototypeOf}) === ${this.constant(Object.prototype)}${isDeclared})) {
        ${body}
      } else {
        ${general}
      }`;
  }

  /** A call site of its own lets the engine inline a constraint's function, and often drop the context. */
  private call(step: CallStep, at: Position): string {
    const { value, owner, parent, key } = at;
    const general = this.delegate(call, step, value, owner, parent, key);
    if (step.validator || step.accepts || step.view) return general;
    const [context, result] = [this.source.variable('context'), this.source.variable('result')];
    return `if (${this.run}.pending === undefined) {
      const ${context} = new ${this.constant(ValueContext)}(run, ${this.constant(step)}, ${value}, ${owner}, ${parent}, ${key});
      const ${result} = ${this.constant(step.use.definition)}.isValid(${value}, ${context});
      if (${result} !== true || ${context}.added !== undefined) { ${this.constant(receive)}(${context}, ${result}); ${unlessStopped} }
    } else {
      ${general}
    }`;
  }

  private late(entry: LateBlock, at: Position, distance: string | undefined): string {
    const general = this.delegate(runLate, entry, at.value, at.owner, at.parent, depthOf(at), distance ?? '0');
    const isClear = `(${at.parent}.flags & ${blockersOf(entry)}) === 0${distance ? ` && ${distance} === 0` : ''}`;
    return `if (${isClear}) ${this.block(entry.block, at)} else {\n${general}\n}`;
  }

  private delegate(perform: (...args: never[]) => void, step: Step | LateBlock, ...args: string[]): string {
    return `${this.constant(perform)}(${this.run}, ${this.constant(step)}, ${args.join(', ')}); ${unlessStopped}`;
  }

  private pathNode({ parent, key }: Position): string {
    return key === 'undefined' && parent !== 'undefined' ? parent : `${this.constant(pathNodeAt)}(${parent}, ${key})`;
  }
}
