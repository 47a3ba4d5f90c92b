/** The releases that `strict` can name, oldest first. */
export const releases = ['0.2', '0.3'] as const;

/** A release that `strict` can name. */
export type Release = '0.2' | '0.3';

/** Whether `strict` makes an error of a warning that was added in release `since`. `true` always means 0.2. */
export function isRefusedUnder(strict: boolean | Release, since: Release = '0.2'): boolean {
  if (!strict) return false;
  return releases.indexOf(since) <= Math.max(0, releases.indexOf(strict as Release));
}
