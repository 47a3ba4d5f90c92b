import { Min } from 'nestjs-method-validation';

export class Line {
  @Min(1) quantity!: number;
}
