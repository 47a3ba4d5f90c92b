// class-transformer ships no types at these paths, and exports what they hold nowhere else.
declare module 'class-transformer/cjs/TransformOperationExecutor.js' {
  export const TransformOperationExecutor: unknown;
}
declare module 'class-transformer/cjs/constants/default-options.constant.js' {
  export const defaultOptions: object;
}
declare module 'class-transformer/cjs/storage.js' {
  export const defaultMetadataStorage: unknown;
}
