const shown = new Set<string>();

/** Prints a notice of the build once, however often a watcher makes the table anew. It never fails the build. */
export function showNotice(notice: string | undefined): void {
  if (notice === undefined || shown.has(notice)) return;
  shown.add(notice);
  console.warn(notice);
}
