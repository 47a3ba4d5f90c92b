import type { Block } from '../plan/plan.js';
import { getOrCreate } from '../shared/collections.js';
import type { PathNode } from './path-node.js';
import type { ViolationSlot } from './violation-slot.js';

export interface Visit {
  readonly block: Block;
  readonly object: object;
  readonly pathNode: PathNode;
  readonly depth: number;
  readonly slot: ViolationSlot;
}

/**
 * Queues the objects of recursive classes, nearest first. Each is visited once, by its shortest path, and the call
 * stack stays shallow.
 */
export class VisitQueue {
  private readonly depths = new Map<Block, Map<object, number>>();
  private readonly byDepth: (Visit[] | undefined)[] = [];
  private depth = 0;
  private index = 0;

  /** Whether the object has been queued at this depth or nearer. */
  has(block: Block, object: object, depth: number): boolean {
    return (this.depths.get(block)?.get(object) ?? Infinity) <= depth;
  }

  add(visit: Visit): void {
    getOrCreate(this.depths, visit.block, () => new Map()).set(visit.object, visit.depth);
    // A visit that is shallower than the current level joins that level. Work that had to wait can queue such a visit.
    (this.byDepth[Math.max(visit.depth, this.depth)] ??= []).push(visit);
  }

  /**
   * Marks the object as visited. Returns false if it has been visited already, or was queued again by a shorter path.
   */
  markVisited({ block, object, depth }: Visit): boolean {
    const depths = this.depths.get(block);
    if (depths?.get(object) !== depth) return false;
    depths.set(object, -1);
    return true;
  }

  next(): Visit | undefined {
    for (; this.depth < this.byDepth.length; this.depth++, this.index = 0) {
      const visit = this.byDepth[this.depth]?.[this.index++];
      if (visit) return visit;
      this.byDepth[this.depth] = undefined;
    }
    this.byDepth.length = this.depth = this.index = 0;
    return undefined;
  }
}
