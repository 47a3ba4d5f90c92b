import { createTransformer } from './hosts/jest-transformer.js';

/**
 * The jest transformer for the one-line file. It comes before ts-jest, since the first pattern that matches wins.
 * @example `transform: { 'declared-types\\.ts$': 'nestjs-method-validation/jest', '\\.ts$': 'ts-jest' }`
 */
const transformer = { createTransformer };

export default transformer;
