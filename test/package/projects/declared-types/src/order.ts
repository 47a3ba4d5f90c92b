import { NotEmpty } from 'nestjs-method-validation';
import type { Line } from './line.js';
import type { Status } from './status.js';

export class Order {
  @NotEmpty() lines!: Line[];
  status!: Status;
  address!: { city: string } | null;
  note?: string;
}
