import { Module } from '@nestjs/common';
import { OrdersController } from './orders.controller.js';

// The controller and its DTOs are not exported, as is usual for a feature's library.
@Module({ controllers: [OrdersController] })
export class OrdersModule {}
