import type TS from 'typescript';
import { closure } from './application.js';
import type { Decorators } from './decorators.js';
import type { Property, Shape, Shapes } from './shapes.js';
import type { Slot } from './slot.js';
import { needsTrial } from './unions.js';

/** A type, somewhere beneath an element, that no check can stand for. */
export interface Obstacle {
  /** From the element, such as `.lines[].save`. */
  readonly path: string;
  readonly types: readonly TS.Type[];
  readonly reason: string;
  readonly remedy?: string;
}

/** Only a generic that makes a new type at each level gets this deep. */
const MAX_DEPTH = 150;

/** Looks for obstacles before anything is written, so that the table never holds half a type. */
export class Enforceability {
  private readonly clear = { near: new Set<TS.Type>(), far: new Set<TS.Type>() };
  private readonly finite = new Set<TS.Type>();

  constructor(
    private readonly shapes: Shapes,
    private readonly decorators: Decorators,
  ) {}

  /** `near` stops at the project's own classes, which answer for their properties themselves. */
  obstacleIn(start: Slot, reach: 'near' | 'far'): Obstacle | undefined {
    const seen = new Set<TS.Type>();
    const search = (slot: Slot, path: string, depth: number): Obstacle | undefined => {
      if (needsTrial(this.shapes, slot.alternatives) && this.reachesCycle(slot)) {
        const reason = 'is a recursive union whose members no tag tells apart';
        return { path, types: slot.alternatives, reason, remedy: 'Give each member a literal tag' };
      }
      for (const type of slot.alternatives) {
        if (seen.has(type) || this.clear[reach].has(type)) continue;
        seen.add(type);
        if (depth > MAX_DEPTH) {
          return { path: '', types: start.alternatives, reason: 'expands without end' };
        }
        const shape = this.shapes.of(type);
        if (shape.kind === 'unenforceable') return { ...shape, path, types: [type] };
        if (this.holdsItself(type)) {
          return { path, types: [type], reason: 'holds itself directly', remedy: 'Let it recur through a property' };
        }
        if (shape.kind === 'class' && reach === 'near' && shape.isOwn && !shape.hasTypeArguments) continue;
        for (const [step, inner] of this.slotsIn(shape)) {
          const obstacle = search(inner, path + step, depth + 1);
          if (obstacle) return obstacle;
        }
      }
      return undefined;
    };
    const obstacle = search(start, '', 0);
    if (!obstacle) for (const type of seen) this.clear[reach].add(type);
    return obstacle;
  }

  isAllowed({ declarations }: Property): boolean {
    return this.decorators.on(declarations).has('allow');
  }

  private holdsItself(type: TS.Type): boolean {
    let budget = MAX_DEPTH;
    const membersOf = (container: TS.Type): TS.Type[] =>
      this.slotsIn(this.shapes.of(container)).flatMap(([step, slot]) =>
        step.startsWith('.') ? [] : slot.alternatives,
      );
    return closure(membersOf(type), (member) => (budget-- > 0 ? membersOf(member) : [])).has(type);
  }

  private reachesCycle(slot: Slot, above: readonly TS.Type[] = []): boolean {
    return slot.alternatives.some((type) => {
      if (this.finite.has(type)) return false;
      if (above.includes(type) || above.length > MAX_DEPTH) return true;
      if (this.slotsIn(this.shapes.of(type)).some(([, inner]) => this.reachesCycle(inner, [...above, type])))
        return true;
      this.finite.add(type);
      return false;
    });
  }

  private slotsIn(shape: Shape): [step: string, slot: Slot][] {
    const slots: [string, Slot][] = [];
    if ('key' in shape) slots.push(['<key>', shape.key]);
    if ('member' in shape) slots.push(['[]', shape.member]);
    if ('members' in shape) shape.members.forEach((member, index) => slots.push([`[${index}]`, member]));
    for (const property of ('properties' in shape && shape.properties) || []) {
      if (!this.isAllowed(property)) slots.push([`.${property.key}`, property.slot]);
    }
    if ('rest' in shape && shape.rest) slots.push(['[]', shape.rest]);
    return slots;
  }
}
