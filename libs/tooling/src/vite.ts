export type { DeclaredTypesOptions } from './hosts/options.js';
export { declaredTypesPlugin } from './hosts/vite-plugin.js';
