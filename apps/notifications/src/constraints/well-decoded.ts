import { defineConstraint } from 'nestjs-method-validation';

/** The body parser turns bytes that are not UTF-8 into U+FFFD, which would be stored in place of the letters. */
export const WellDecoded = defineConstraint({
  name: 'WellDecoded',
  message: 'must be sent as UTF-8',
  accepts: ['string'],
  isValid: (text: string) => !text.includes('\ufffd'),
});
