import { Module } from '@nestjs/common';
import { ValidationModule } from 'nestjs-method-validation';
import { declaredTypes } from './declared-types.js';
import { OrdersController } from './orders.controller.js';

@Module({
  imports: [ValidationModule.forRoot({ declaredTypes, unknownProperties: 'reject' })],
  controllers: [OrdersController],
})
export class AppModule {}
