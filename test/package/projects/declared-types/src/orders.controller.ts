import { Body, Controller, Post } from '@nestjs/common';
import { Validated } from 'nestjs-method-validation';
import { Order } from './order.js';

@Controller('orders')
@Validated()
export class OrdersController {
  @Post()
  place(@Body() order: Order): string[] {
    return order.lines.map((line) => line.constructor.name);
  }
}
