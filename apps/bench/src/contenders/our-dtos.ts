import {
  IsBoolean,
  IsInteger,
  IsNumber,
  IsString,
  Min,
  NotNull,
  OneOf,
  Pattern,
  Range,
  Size,
  Valid,
} from 'nestjs-method-validation';
import { currencies, patterns, roles } from './contender.js';

export class User {
  @IsInteger() @Min(1) id!: number;
  @IsString() @Size({ min: 1, max: 60 }) name!: string;
  @IsString() @Pattern(patterns.email) email!: string;
  @IsInteger() @Range({ min: 0, max: 150 }) age!: number;
  @IsString() @OneOf(roles) role!: string;
  @IsBoolean() active!: boolean;
  @IsNumber() @Range({ min: 0, max: 100 }) score!: number;
  @IsString() @Size({ max: 500 }) bio!: string;
}

class Customer {
  @IsString() @Size({ min: 1, max: 60 }) name!: string;
  @IsString() @Pattern(patterns.email) email!: string;
}

class Address {
  @IsString() @Size({ min: 1, max: 100 }) street!: string;
  @IsString() @Size({ min: 1, max: 60 }) city!: string;
  @IsString() @Pattern(patterns.zip) zip!: string;
}

class Line {
  @IsString() @Pattern(patterns.sku) sku!: string;
  @IsInteger() @Range({ min: 1, max: 1000 }) quantity!: number;
  @IsNumber() @Min(0) price!: number;
}

export class Order {
  @IsInteger() @Min(1) id!: number;
  @IsString() @OneOf(currencies) currency!: string;
  @NotNull() @Valid() customer!: Customer;
  @NotNull() @Valid() address!: Address;
  @NotNull() @Size({ min: 1 }) @Valid(() => Line) lines!: Line[];
}

export class Category {
  @IsInteger() @Min(1) id!: number;
  @IsString() @Size({ min: 1, max: 60 }) name!: string;
  @NotNull() @Valid(() => Category) children!: Category[];
}
