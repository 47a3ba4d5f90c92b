import type { Block } from '../plan/plan.js';
import type { CallSettings, Failure } from './call.js';
import { DeferredWork } from './deferred-work.js';
import type { Entry } from './entry.js';
import { WaitingRun } from './waiting-run.js';

/**
 * Checks many values in one call. Each has a run of its own, so its paths, limits and visits are those of a single
 * check. The runs share the pool of async validators, the batches, the memos and the timeout.
 */
export async function checkRows(
  entry: Entry,
  block: Block,
  rows: readonly unknown[],
  settings: CallSettings,
): Promise<(Failure | undefined)[]> {
  const whole = entry.begin(settings, undefined);
  const { deferred, locale } = whole;
  const execute = entry.runtime.executorOf(block);
  const runs: (typeof whole)[] = [];
  deferred.batchesWait = true;

  const walkNext = (): void => {
    if (runs.length === rows.length) return;
    const row = rows[runs.length];
    const run = entry.begin(settings, undefined);
    run.pending = new DeferredWork(run, deferred);
    runs.push(run);
    execute(run, row, row, undefined, undefined, 0);
    deferred.pause(walkNext);
  };
  try {
    deferred.pause(walkNext);
    if (!deferred.advance()) await new WaitingRun(whole, { conclude: () => undefined }, locale);
    return runs.map((run) => entry.conclude(run, locale));
  } catch (error) {
    whole.abort(error);
    throw error;
  }
}
