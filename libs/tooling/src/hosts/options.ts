/** The options of the Vite plugin, the jest transformer and the loader. */
export interface DeclaredTypesOptions {
  /**
   * The tsconfig file to read types with, from the working directory. By default, the nearest that includes the one-line file.
   * @example `{ project: 'tsconfig.spec.json' }`
   */
  readonly project?: string;
}
