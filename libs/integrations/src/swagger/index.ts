export { applyConstraints, type ApplyConstraintsOptions } from './apply-constraints.js';
