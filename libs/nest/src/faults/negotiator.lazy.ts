// The built package loads it on the first call: see libs/build/lazy-packages.mjs.
import Negotiator from 'negotiator';

export const loadNegotiator = (): typeof Negotiator => Negotiator;
