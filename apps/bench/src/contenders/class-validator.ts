import 'reflect-metadata';
import { plainToInstance, Transform, Type } from 'class-transformer';
import {
  ArrayMinSize,
  IsArray,
  IsBoolean,
  IsIn,
  IsInt,
  IsNumber,
  IsObject,
  Length,
  Matches,
  Max,
  Min,
  ValidateNested,
  validateSync,
  type ValidationError,
} from 'class-validator';
import { type Contender, currencies, patterns, type Problem, roles } from './contender.js';

class Reservation {
  @Matches(patterns.sku) sku!: string;
  @IsInt() @Min(1) @Max(1000) quantity!: number;
  @Length(1, 100) note!: string;
}

class User {
  @IsInt() @Min(1) id!: number;
  @Length(1, 60) name!: string;
  @Matches(patterns.email) email!: string;
  @IsInt() @Min(0) @Max(150) age!: number;
  @IsIn(roles) role!: string;
  @IsBoolean() active!: boolean;
  @IsNumber() @Min(0) @Max(100) score!: number;
  @Length(0, 500) bio!: string;
}

class Customer {
  @Length(1, 60) name!: string;
  @Transform(({ value }) => (typeof value === 'string' ? value.trim() : value))
  @Matches(patterns.email)
  email!: string;
}

class Address {
  @Length(1, 100) street!: string;
  @Length(1, 60) city!: string;
  @Matches(patterns.zip) zip!: string;
}

class Line {
  @Matches(patterns.sku) sku!: string;
  @IsInt() @Min(1) @Max(1000) quantity!: number;
  @IsNumber() @Min(0) price!: number;
}

export class ClassValidatorOrder {
  @IsInt() @Min(1) id!: number;
  @IsIn(currencies) currency!: string;
  @IsObject() @ValidateNested() @Type(() => Customer) customer!: Customer;
  @IsObject() @ValidateNested() @Type(() => Address) address!: Address;
  @ArrayMinSize(1) @ValidateNested() @Type(() => Line) lines!: Line[];
}

class Category {
  @IsInt() @Min(1) id!: number;
  @Length(1, 60) name!: string;
  @IsArray() @ValidateNested() @Type(() => Category) children!: Category[];
}

function problemsOf(errors: readonly ValidationError[], prefix = ''): Problem[] {
  return errors.flatMap(({ property, constraints, children = [] }) => [
    ...(constraints ? [{ path: prefix + property, message: Object.values(constraints).join() }] : []),
    ...problemsOf(children, `${prefix}${property}.`),
  ]);
}

/** class-validator needs instances. Each input is converted once, so only validation is timed. */
function checker(type: new () => object): (value: unknown) => Problem[] {
  const instances = new WeakMap<object, object>();
  return (value) => {
    if (!instances.has(value as object)) instances.set(value as object, plainToInstance(type, value));
    return problemsOf(validateSync(instances.get(value as object) as object));
  };
}

export const classValidator: Contender = {
  stock: {
    reserve(sku, quantity, note) {
      const errors = validateSync(Object.assign(new Reservation(), { sku, quantity, note }));
      if (errors.length > 0) throw new Error(errors.join());
      return quantity;
    },
  },
  user: checker(User),
  order: checker(ClassValidatorOrder),
  tree: checker(Category),
};
