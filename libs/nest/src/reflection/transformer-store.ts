import { createRequire } from 'node:module';
import { once, type TransformerStore } from '../../../core/src/internal.js';

/** What class-transformer's decorators have recorded. Only its storage is loaded, and only if it is installed. */
export const transformerStore = once((): Partial<TransformerStore> => {
  try {
    return createRequire(import.meta.url)('class-transformer/cjs/storage.js').defaultMetadataStorage ?? {};
  } catch {
    return {};
  }
});
