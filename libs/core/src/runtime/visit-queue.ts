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

/** The objects of recursive classes, nearest first: each is visited once, by its shortest path, with no deep stack. */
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
    // Work that had to wait can queue an object above the level that the queue has reached.
    (this.byDepth[Math.max(visit.depth, this.depth)] ??= []).push(visit);
  }

  /** False if the object was queued again by a shorter path, or has had its visit. */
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
