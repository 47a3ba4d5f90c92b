import type { PathSegment } from '../messages/violation.js';
import type { CallStep } from '../plan/plan.js';
import type { PathNode } from '../runtime/path-node.js';
import type { Run } from '../runtime/run.js';
import type { ViolationSlot } from '../runtime/violation-slot.js';
import { ValueContext } from './context.js';

const noIndex = -1;

/**
 * Values from neighbouring members of a list, such as each `lines[i].sku`, with nothing between them in the list of
 * violations. They share a slot, and only the first has a context, until a validator or a violation needs the others.
 */
interface Span {
  readonly batch: Batch;
  readonly slot: ViolationSlot;
  readonly first: ValueContext;
  /** The position of its first value in the batch. */
  readonly start: number;
  /** The index of the list member that could extend the span. */
  nextIndex: number;
}

/** The values that one call of `areValid` is asked about. */
export class Batch {
  readonly values: unknown[] = [];
  readonly owners: unknown[] = [];
  private readonly spans: Span[] = [];
  private contexts: ValueContext[] | undefined = undefined;

  add(context: ValueContext): void {
    const { run, key } = context;
    this.endSpan();
    const nextIndex = typeof key === 'number' ? key + 1 : noIndex;
    const span: Span = { batch: this, slot: run.reserve(), first: context, start: this.values.length, nextIndex };
    run.currentSlot().lastSpan = span;
    this.spans.push(span);
    this.values.push(context.value);
    this.owners.push(context.owner);
  }

  endSpan(): void {
    const last = this.spans.at(-1);
    if (last) last.nextIndex = noIndex;
  }

  /** The context of each value. */
  get items(): readonly ValueContext[] {
    if (this.contexts) return this.contexts;
    const contexts: ValueContext[] = [];
    this.spans.forEach(({ first, start }, position) => {
      const { run, step, parent, key, property } = first;
      contexts.push(first);
      for (let index = start + 1; index < this.endOf(position); index++) {
        const member = (key as number) + index - start;
        contexts.push(new ValueContext(run, step, this.values[index], this.owners[index], parent, member, property));
      }
    });
    return (this.contexts = contexts);
  }

  /** True if every answer is `true`, and the validator has added no violation. */
  passes(results: readonly unknown[]): boolean {
    for (let index = 0; index < results.length; index++) if (results[index] !== true) return false;
    return results.length === this.values.length && !this.contexts?.some(({ added }) => added);
  }

  /** Ends a batch that has passed. */
  release(): void {
    for (const { slot } of this.spans) slot.release();
  }

  /** Ends a batch by calling `record` for each value, at that value's position in the list of violations. */
  recordEach(record: (context: ValueContext, index: number) => void): void {
    const { items } = this;
    this.spans.forEach(({ first, slot, start }, position) =>
      first.run.fill(slot, () => {
        for (let index = start; index < this.endOf(position); index++) record(items[index] as ValueContext, index);
      }),
    );
  }

  private endOf(position: number): number {
    return this.spans[position + 1]?.start ?? this.values.length;
  }
}

/** Adds a value to the run's last span if it is the next one there. Generated code tries this before it makes a context. */
export function extendsSpan(
  run: Run,
  step: CallStep,
  value: unknown,
  owner: unknown,
  parent: PathNode | undefined,
  key: PathSegment | undefined,
  property?: string,
): boolean {
  const span = run.slot?.lastSpan as Span | undefined;
  if (span === undefined || span.nextIndex !== key) return false;
  const { first, batch } = span;
  if (first.step !== step || first.parent !== parent || first.property !== property) return false;
  if (step.accepts && !step.accepts(value)) return false;
  run.countCall(owner);
  span.nextIndex++;
  batch.values.push(value);
  batch.owners.push(owner);
  return true;
}
