import { ConstraintDeclarationError } from '../errors/constraint-declaration.error.js';
import type { Group } from '../groups/group.js';
import { groupsKey } from '../groups/selection.js';
import { groupsProblem } from '../groups/sequence-problem.js';
import type { PlanRequest } from '../planner/planner.js';
import { BoundedCache, getOrCreate } from '../shared/collections.js';
import { identityOf } from '../shared/identity.js';

const remembered = 128;
const recent = 4;

interface Prepared<T> extends PlanRequest {
  readonly value: T;
}

/**
 * What has been prepared for one class, property or method, by request. It is bounded, since callers can combine groups
 * without end.
 */
export class RequestCache<T> {
  /** The latest requests, which are searched first. Comparing a few is far cheaper than building a key. */
  private readonly latest: Prepared<T>[] = [];
  private readonly byKey = new BoundedCache<string, T>(remembered);
  private turn = 0;

  constructor(
    private readonly location: string,
    private readonly prepare: (request: PlanRequest) => T,
  ) {}

  get(request: PlanRequest): T {
    const { groups, partial, source, part } = request;
    const { latest } = this;
    for (let index = 0; index < latest.length; index++) {
      const known = latest[index] as Prepared<T>;
      const isSame =
        known.partial === partial && known.source === source && known.part === part && areSame(known.groups, groups);
      if (isSame) return known.value;
    }
    return this.lookUp(request);
  }

  private lookUp({ groups: given, partial, source, part }: PlanRequest): T {
    const problem = given === undefined ? undefined : groupsProblem(this.location, given);
    if (problem) throw new ConstraintDeclarationError(problem);
    const request = { groups: given && [...given], partial, source, part };
    const key = `${groupsKey(given ?? [])}|${partial}|${source}|${identityOf(part)}`;
    const value = getOrCreate(this.byKey, key, () => this.prepare(request));
    this.latest[this.turn++ % recent] = { ...request, value };
    return value;
  }
}

function areSame(known: readonly Group[] | undefined, given: readonly Group[] | undefined): boolean {
  if (known === undefined || !Array.isArray(given)) return known === given;
  return known.length === given.length && known.every((group, index) => group === given[index]);
}
