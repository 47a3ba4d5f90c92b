export { loader as default } from './hosts/bundler-loader.js';
export { after } from './hosts/nest-plugin.js';
