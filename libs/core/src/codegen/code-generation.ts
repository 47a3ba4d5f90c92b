import { once } from '../shared/collections.js';

/** False under a Content Security Policy, or `node --disallow-code-generation-from-strings`. */
export const canGenerateCode = once((): boolean => {
  try {
    return (new Function('return true') as () => boolean)();
  } catch {
    return false;
  }
});
