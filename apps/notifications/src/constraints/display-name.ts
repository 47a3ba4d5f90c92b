import { defineConstraint, NotBlank, Pattern, Size, Trim } from 'nestjs-method-validation';
import { WellDecoded } from './well-decoded.js';

/** One line of text that fits a name column. */
export const DisplayName = defineConstraint({
  name: 'DisplayName',
  composedOf: [
    Trim(),
    WellDecoded(),
    NotBlank(),
    Size({ max: 80 }),
    Pattern(/^\P{Cc}*$/u, { message: 'must not hold control characters' }),
  ],
});
