/** The options of `classValidatorRules`. */
export interface ClassValidatorOptions {
  /** As in class-validator: decorators that name groups do not run when no group is asked for. Default false. */
  readonly strictGroups?: boolean;
  /** As in class-validator: decorators that name no group run in every group. Default false. */
  readonly always?: boolean;
  /**
   * By default binding runs `@Transform`, `@Type`, `@Exclude` and `@Expose({ name })`. `'external'` says that a pipe of
   * yours applies them first, and `'refuse'` makes a DTO that needs them a declaration error.
   * @example `classValidatorRules({ transforms: 'external' })`
   */
  readonly transforms?: 'refuse' | 'external';
  /**
   * Where the compiler has erased a property's type, `@ValidateNested({ each: true })` takes one object as well as an
   * array, as in class-validator. By default it takes only an array, which is right for `Item[] | null`. Default false;
   * writing `false` also turns off the warning `erased-nested`.
   * @example `classValidatorRules({ eachTakesObject: true })`
   */
  readonly eachTakesObject?: boolean;
}
