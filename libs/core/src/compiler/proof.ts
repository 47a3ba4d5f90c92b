import { type Code, join, js, noCode, undefinedCode } from '../codegen/code.js';
import { SourceBuilder } from '../codegen/source-builder.js';
import type { Block, ObjectStep, Step } from '../plan/plan.js';
import { RepeatDetector } from '../runtime/repeat-detector.js';
import { getOrCreate } from '../shared/collections.js';
import { isDirectSource, isUnknownKeySource, readSource, testSource } from './expressions.js';
import { characterVariable } from './lower-regexp.js';
import { isAbsent, type Position } from './position.js';

/** These two limits are low, because a value with a cycle pays for an attempt that is bound to fail. */
const mostLevels = 32;
const objectsBeforeSampling = 64;

/**
 * Returns true if the value is valid, and false if it cannot tell. `levels` is the depth of objects that it may still
 * enter.
 */
type Proof = (value: unknown, levels: number, repeats: RepeatDetector) => boolean;
type Known = Pick<Position, 'value' | 'type' | 'isPresent'>;

const giveUp = js`return false;`;
const objectProofs = new WeakMap<Block, Proof>();

/**
 * An expression that is true only for a valid value. It follows recursive classes on the stack, where a run queues their
 * objects, and gives up at a violation, a cycle, a great depth or users' code. It leaves no trace, so the run that follows
 * a failed attempt finds what it always would.
 */
export function proofSource(block: Block, value: Code, maxDepth: number, { constant }: SourceBuilder): Code {
  const levels = Math.min(maxDepth + 1, mostLevels);
  const repeats = isFlat(block) ? undefinedCode : js`new ${constant(RepeatDetector)}(${objectsBeforeSampling})`;
  return js`${constant(generateProof(block, false))}(${value}, ${levels}, ${repeats})`;
}

/**
 * Whether a block has only inline tests, of a value or of its properties. The proof of such a block is small enough for
 * V8 to inline, and cheap to repeat.
 */
export function isFlat({ steps, late }: Block): boolean {
  const isQuick = (step: Step): boolean =>
    step.kind === 'test'
      ? step.inline !== undefined
      : step.kind === 'property' && typeof step.read !== 'function' && isFlat(step.block);
  return late.length === 0 && steps.every((step) => !step.when && isQuick(step));
}

function generateProof(block: Block, isPresent: boolean): Proof {
  const emitter = new ProofEmitter(block);
  const body = emitter.block(block, { value: js`value`, type: undefined, isPresent });
  return emitter.source.build(js`${join(emitter.links)}
    return function prove(value, levels, repeats) {
      let ${characterVariable};
      ${body}
      return true;
    };`);
}

function objectProofOf(block: Block): Proof {
  return getOrCreate(objectProofs, block, () => generateProof(block, true));
}

function refusesAbsent(step: Step): boolean {
  return step.kind === 'test' && step.onNull && !step.test(undefined) && !step.test(null);
}

class ProofEmitter {
  readonly source = new SourceBuilder();
  /** Variables for the proofs of other classes, each generated when its first object is met. */
  readonly links: Code[] = [];

  constructor(private readonly root: Block) {}

  block({ steps, late }: Block, at: Known): Code {
    if (late.length > 0) return giveUp;
    const forValues = steps.filter((step) => !step.onlyOnNull);
    if (at.isPresent) return this.sequence(forValues, at);
    const present = { ...at, isPresent: true };
    const whenAbsent = this.sequence(
      steps.filter((step) => step.onNull),
      at,
    );
    const [first, ...others] = forValues;
    if (first?.kind !== 'test' || !first.type || first.when) {
      return js`if (${isAbsent(at)}) {\n${whenAbsent}\n} else {\n${this.sequence(forValues, present)}\n}`;
    }
    const isTyped = testSource(first, at, this.source);
    const whenTyped = this.sequence(others, { ...present, type: first.type });
    // The smaller the proof, the likelier V8 is to inline it.
    if (steps.some(refusesAbsent)) return js`if (!(${isTyped})) ${giveUp}\n${whenTyped}`;
    return js`if (${isTyped}) {\n${whenTyped}\n} else if (${isAbsent(at)}) {\n${whenAbsent}\n} else ${giveUp}`;
  }

  private sequence(steps: readonly Step[], at: Known): Code {
    return join(steps.map((step) => (step.when ? giveUp : this.step(step, at))));
  }

  private step(step: Step, at: Known): Code {
    const { source } = this;
    const inner = (value: Code): Known => ({ value, type: undefined, isPresent: false });
    switch (step.kind) {
      case 'test':
        return js`if (!(${testSource(step, at, source)})) ${giveUp}`;
      case 'property': {
        const value = source.variable(js`property`);
        return js`const ${value} = ${readSource(step, at.value, source)};
          ${step.skipsUndefined ? js`if (${value} !== undefined)` : noCode} {\n${this.block(step.block, inner(value))}\n}`;
      }
      case 'members': {
        if (step.over === 'keys' || step.covers) return giveUp;
        const [index, value] = [source.variable(js`index`), source.variable(js`member`)];
        return js`${at.type === 'array' ? noCode : js`if (!Array.isArray(${at.value})) ${giveUp}`}
          for (let ${index} = 0; ${index} < ${at.value}.length; ${index}++) {
            const ${value} = ${at.value}[${index}];
            ${this.block(step.block, inner(value))}
          }`;
      }
      case 'guard':
        return this.block(step.block, at);
      case 'object':
        return this.object(step, at.value);
      case 'unknownKeys':
        return js`for (const key in ${at.value}) if (${isUnknownKeySource(step, js`key`, source)} && ${at.value}[key] !== undefined) ${giveUp}`;
      case 'branch':
        return step.isProbe
          ? giveUp
          : join([step.first, step.onPass].flatMap((block) => (block ? this.block(block, at) : [])));
      default:
        return giveUp;
    }
  }

  private object(step: ObjectStep, value: Code): Code {
    const { block, recursive } = step.declared();
    const isRepeat = recursive ? js` || repeats.meets(${value})` : noCode;
    return js`if (levels <= 0 || !${isDirectSource(step, value, this.source)}${isRepeat}) ${giveUp}
      if (!${this.proofFor(block)}(${value}, levels - 1, repeats)) ${giveUp}`;
  }

  private proofFor(block: Block): Code {
    if (block === this.root) return js`prove`;
    const { constant } = this.source;
    const link = this.source.variable(js`proof`);
    this.links.push(js`let ${link};`);
    return js`(${link} ??= ${constant(objectProofOf)}(${constant(block)}))`;
  }
}
