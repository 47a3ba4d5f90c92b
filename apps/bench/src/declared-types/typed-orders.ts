import { Injectable } from '@nestjs/common';
import { Valid, Validated } from 'nestjs-method-validation';

export class Customer {
  name!: string;
  email!: string;
}

export class Address {
  street!: string;
  city!: string;
  zip!: string;
}

export class Line {
  sku!: string;
  quantity!: number;
  price!: number;
}

export class Order {
  id!: number;
  currency!: 'EUR' | 'USD' | 'GBP';
  customer!: Customer;
  address!: Address;
  lines!: Line[];
}

@Injectable()
@Validated()
export class TypedOrders {
  place(@Valid() order: Order): number {
    return order.id;
  }
}
