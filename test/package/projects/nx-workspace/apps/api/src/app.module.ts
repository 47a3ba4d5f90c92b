import { Module } from '@nestjs/common';
import { OrdersModule } from '@org/orders';
import { ValidationModule } from 'nestjs-method-validation';
import { declaredTypes } from './declared-types.js';

const unknownProperties = { input: 'reject', results: 'strip' } as const;

@Module({ imports: [ValidationModule.forRoot({ declaredTypes, strict: '0.3', unknownProperties }), OrdersModule] })
export class AppModule {}
