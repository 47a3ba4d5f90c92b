import type { ValidationModuleOptions } from 'nestjs-method-validation';

/** Each feature, and the values that it is tried with. */
export const features = {
  unknownProperties: [
    'keep',
    'reject',
    'strip',
    { input: 'reject' },
    { input: 'reject', results: 'strip' },
    { input: 'strip', services: 'reject', results: 'reject' },
  ] satisfies ValidationModuleOptions['unknownProperties'][],
  classValidator: ['none', 'adapter', 'preset'],
  declaredTypes: [false, true],
  subscriber: [false, true],
  requestContext: [false, true],
  validateHandlers: ['annotated', 'all'],
  platform: ['Express', 'Fastify'],
} as const;

export type Setup = { readonly [Name in keyof typeof features]: (typeof features)[Name][number] };

/** What the setup's `unknownProperties` says of one kind of value. */
export function settingFor(kind: 'input' | 'services' | 'results', { unknownProperties }: Setup) {
  if (typeof unknownProperties === 'object') return unknownProperties[kind] ?? 'keep';
  return unknownProperties === 'strip' && kind !== 'input' ? 'keep' : unknownProperties;
}

/** The pairs of values in a setup, as text. */
export function pairsIn(setup: Setup): string[] {
  const values = Object.entries(setup).map((entry) => JSON.stringify(entry));
  return values.flatMap((first, index) => values.slice(index + 1).map((second) => first + second));
}

export const allSetups = Object.entries(features).reduce<object[]>(
  (partial, [name, values]) => partial.flatMap((setup) => values.map((value) => ({ ...setup, [name]: value }))),
  [{}],
) as Setup[];

/** A few setups in which every pair of values occurs. Each is the one that adds the most pairs to those before it. */
export function coveringSetups(): Setup[] {
  const candidates = allSetups.map((setup) => ({ setup, pairs: pairsIn(setup) }));
  const chosen: Setup[] = [];
  for (;;) {
    const best = candidates.reduce((most, next) => (next.pairs.length > most.pairs.length ? next : most));
    if (best.pairs.length === 0) return chosen;
    chosen.push(best.setup);
    const covered = new Set(best.pairs);
    for (const candidate of candidates) candidate.pairs = candidate.pairs.filter((pair) => !covered.has(pair));
  }
}
