import { Validated } from 'nestjs-method-validation';

@Validated()
export class Unlisted {}
