import type { RawViolation } from '../messages/reported-violation.js';
import type { PathSegment } from '../messages/violation.js';
import type { PathNode } from './path-node.js';

export interface LocatedViolation extends RawViolation {
  readonly parent: PathNode | undefined;
  readonly key: PathSegment | undefined;
}

/** The `entries` of every empty slot. Most slots stay empty, so this saves an array for each. */
const noEntries: (LocatedViolation | ViolationSlot)[] = [];

/**
 * A reserved position in the list of violations, for work that ends later. Slots keep the order independent of timing.
 */
export class ViolationSlot {
  entries = noEntries;
  /** The number of unfinished pieces of work: the slot's own, and one for each unfinished inner slot. */
  open = 1;
  failed = false;
  /** Called when `open` reaches zero. */
  onComplete: (() => void) | undefined = undefined;
  /** The slot is a probe or lies inside one. There a violation only sets `failed`, and is not recorded. */
  readonly inProbe: boolean;
  /**
   * Users' validators are not called in this slot. It is set for the members of a container that broke its own rules.
   */
  skipsValidators: boolean;
  /** A validator was skipped here, so passing proves nothing. */
  isUndecided = false;
  /**
   * The span of batch values that the last entry was reserved for. More values can join it until another entry is
   * added.
   */
  lastSpan: object | undefined = undefined;
  private hasInnerSlots = false;

  constructor(
    readonly parent: ViolationSlot | undefined,
    readonly isProbe = false,
  ) {
    this.inProbe = isProbe || (parent?.inProbe ?? false);
    this.skipsValidators = parent?.skipsValidators ?? false;
    if (!parent) return;
    parent.add(this);
    parent.hasInnerSlots = true;
    parent.open++;
  }

  add(entry: LocatedViolation | ViolationSlot): void {
    this.lastSpan = undefined;
    if (this.entries === noEntries) this.entries = [entry];
    else this.entries.push(entry);
  }

  /**
   * Removes the inner slots that ended without a violation. This changes `Run.size`, so no walk may be under way in
   * this slot.
   */
  dropPassed(): void {
    this.entries = this.entries.filter((entry) => !(entry instanceof ViolationSlot) || entry.failed || entry.open > 0);
  }

  markUndecided(): void {
    this.isUndecided = true;
    if (this.parent?.skipsValidators && !this.parent.isUndecided) this.parent.markUndecided();
  }

  markFailed(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- a loop, since slots nest as deep as the input
    let slot: ViolationSlot | undefined = this;
    for (; slot && !slot.failed; slot = slot.isProbe ? undefined : slot.parent) slot.failed = true;
  }

  release(): void {
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- as above
    for (let slot: ViolationSlot | undefined = this; slot && --slot.open === 0; slot = slot.parent) slot.onComplete?.();
  }

  /** Moves the entries from `start` on in front of the `distance` entries before them. */
  moveBack(start: number, distance: number): void {
    const moved = this.entries.splice(start);
    const overtaken = this.entries.splice(start - distance);
    for (const entry of moved) this.entries.push(entry);
    for (const entry of overtaken) this.entries.push(entry);
  }

  found(): readonly LocatedViolation[] {
    if (!this.hasInnerSlots) return this.entries as LocatedViolation[];
    const found: LocatedViolation[] = [];
    const pending = this.entries.toReversed();
    for (let entry = pending.pop(); entry; entry = pending.pop()) {
      if (!(entry instanceof ViolationSlot)) found.push(entry);
      else if (entry.failed) for (const inner of entry.entries.toReversed()) pending.push(inner);
    }
    return found;
  }
}
