import { Injectable } from '@nestjs/common';
import {
  type ConstraintViolationException,
  IsInteger,
  IsString,
  Pattern,
  Range,
  Size,
  Valid,
  Validated,
  Validator,
} from 'nestjs-method-validation';
import { busyApplication } from './application.js';
import { type Contender, none, patterns } from './contender.js';
import { Category, Order, User } from './our-dtos.js';

@Injectable()
@Validated()
class Stock {
  reserve(
    @IsString() @Pattern(patterns.sku) sku: string,
    @IsInteger() @Range({ min: 1, max: 1000 }) quantity: number,
    @IsString() @Size({ min: 1, max: 100 }) _note: string,
  ): number {
    return quantity;
  }

  file(@Valid() _category: Category): void {}
}

export async function ours(compile: boolean): Promise<Contender> {
  const container = await busyApplication([Stock], compile);
  const validator = container.get(Validator);
  const stock = container.get(Stock);
  return {
    stock,
    user: (value) => validator.validateSync(value, { type: User }),
    order: (value) => validator.validateSync(value, { type: Order }),
    tree(value) {
      try {
        stock.file(value as Category);
        return none;
      } catch (error) {
        return (error as ConstraintViolationException).violations;
      }
    },
  };
}
