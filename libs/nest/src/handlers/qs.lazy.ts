// The built package loads it on the first call: see libs/build/lazy-packages.mjs.
import qs from 'qs';

export const loadQs = (): typeof qs => qs;
