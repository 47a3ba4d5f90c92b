import type { RawViolation } from '../messages/reported-violation.js';
import type { PathSegment } from '../messages/violation.js';
import type { PathNode } from './path-node.js';

export interface LocatedViolation extends RawViolation {
  readonly parent: PathNode | undefined;
  readonly key: PathSegment | undefined;
}

/** Shared by the slots that stay empty, which most do. */
const noEntries: (LocatedViolation | ViolationSlot)[] = [];

/** A spot in the list of violations, kept for work that ends later. It is why order never depends on timing. */
export class ViolationSlot {
  entries = noEntries;
  /** The work still to come here, its own included. */
  open = 1;
  failed = false;
  /** Called when `open` reaches zero. */
  onComplete: (() => void) | undefined = undefined;
  /** In a probe, findings only set `failed`. */
  readonly inProbe: boolean;
  /** It is for the members of a container that has failed, about which no validator is asked. */
  skipsValidators: boolean;
  /** A validator was skipped here, so passing proves nothing. */
  isUndecided = false;
  /** The values of a batch that the last entry was kept for. More can share that entry until something comes between. */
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

  /** Forgets the inner slots that have ended well. It changes `size`, so no walk may be under way here. */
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
