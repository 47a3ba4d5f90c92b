import { Injectable } from '@nestjs/common';
import { IsNumber, IsString, NotNull, OneOf, Valid, Validated } from 'nestjs-method-validation';
import { currencies } from '../contenders/contender.js';

export class Customer {
  @IsString() name!: string;
  @IsString() email!: string;
}

export class Address {
  @IsString() street!: string;
  @IsString() city!: string;
  @IsString() zip!: string;
}

export class Line {
  @IsString() sku!: string;
  @IsNumber() quantity!: number;
  @IsNumber() price!: number;
}

export class Order {
  @IsNumber() id!: number;
  @IsString() @OneOf(currencies) currency!: string;
  @NotNull() @Valid() customer!: Customer;
  @NotNull() @Valid() address!: Address;
  @NotNull() @Valid(() => Line) lines!: Line[];
}

@Injectable()
@Validated()
export class DecoratedOrders {
  place(@NotNull() @Valid() order: Order): number {
    return order.id;
  }
}
