// A namespace of core's exports for the tools alone. The build puts that of core's index into the chunk that loads Nest.
export * from '../../../../core/src/index.js';
