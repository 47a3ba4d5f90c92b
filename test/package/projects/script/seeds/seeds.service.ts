import { Valid, Validated } from 'nestjs-method-validation';
import { Order } from '../src/order.js';

@Validated()
export class Seeds {
  add(@Valid() order: Order): Order {
    return order;
  }
}
