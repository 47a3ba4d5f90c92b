import type { Contender } from './contender.js';

/** Each is loaded only if it is chosen. */
export const contenders: Record<string, () => Promise<Contender>> = {
  'hand-written': async () => (await import('./hand-written.js')).handWritten,
  ours: async () => (await import('./ours.js')).ours(true),
  arktype: async () => (await import('./arktype.js')).arktype,
  typia: async () => (await import('./typia.js')).typia,
  ajv: async () => (await import('./ajv.js')).ajv,
  'compiled zod': async () => (await import('./zod.js')).zod(true),
  zod: async () => (await import('./zod.js')).zod(false),
  'ours interpreted': async () => (await import('./ours.js')).ours(false),
  'class-validator': async () => (await import('./class-validator.js')).classValidator,
};
