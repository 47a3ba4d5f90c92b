import { createRequire } from 'node:module';

/** The error for a Nest that has changed something on which the checks depend. */
export function misfit(changes: readonly string[], cause?: unknown): Error {
  return new Error(
    `nestjs-method-validation does not fit Nest ${nestVersion()}, which has changed ${changes.join(', ')}. ` +
      'Upgrade nestjs-method-validation, or use a version of Nest that it supports.',
    cause === undefined ? undefined : { cause },
  );
}

function nestVersion(): string {
  try {
    return (createRequire(import.meta.url)('@nestjs/core/package.json') as { version: string }).version;
  } catch {
    // A bundle has no package.json to read.
    return '(version unknown)';
  }
}
