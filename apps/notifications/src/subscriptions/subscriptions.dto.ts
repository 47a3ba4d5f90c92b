import { Email, IsInteger, LowerCase, Range, Size, Trim } from 'nestjs-method-validation';
import { DisplayName } from '../constraints/display-name.js';
import { Id } from '../constraints/id.js';
import { WellDecoded } from '../constraints/well-decoded.js';
import { AllowedDomain } from './allowed-domain.validator.js';

export class Subscriber {
  @DisplayName()
  name!: string;

  @Trim()
  @LowerCase()
  @Email()
  @WellDecoded()
  @Size({ max: 254 })
  @AllowedDomain()
  email!: string;
}

export class SubscribeCommand {
  @Id()
  topicId!: number;

  subscriber!: Subscriber;
}

export class Page {
  /** The id of the last subscription of the page before. */
  @IsInteger()
  @Range({ min: 0, max: 2 ** 31 - 1 })
  after: number = 0;

  @IsInteger()
  @Range({ min: 1, max: 100 })
  limit: number = 20;
}
