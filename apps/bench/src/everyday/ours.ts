import {
  Each,
  Email,
  IsArray,
  IsDate,
  IsInteger,
  IsString,
  NotNull,
  Range,
  Size,
  toStandardSchema,
  Trim,
  Url,
  Uuid,
  Valid,
} from 'nestjs-method-validation';
import { busyApplication } from '../contenders/application.js';
import type { Parser } from './bodies.js';

class Card {
  @IsString() kind!: 'card';
  @IsString() @Uuid() token!: string;
  @IsInteger() @Range({ min: 1, max: 12 }) instalments!: number;
}

class Invoice {
  @IsString() kind!: 'invoice';
  @IsString() @Email() email!: string;
  @IsInteger() @Range({ min: 1, max: 90 }) days!: number;
}

class Booking {
  @IsString() @Uuid() id!: string;
  @IsString() @Uuid() customerId!: string;
  @IsString() @Email() email!: string;
  @Trim() @IsString() @Size({ min: 1, max: 60 }) firstName!: string;
  @Trim() @IsString() @Size({ min: 1, max: 60 }) lastName!: string;
  @IsString() @Url() callbackUrl!: string;
  @IsDate() startsAt!: Date;
  @IsArray() @Size({ max: 10 }) @Each(IsString(), Size({ min: 1, max: 20 })) tags!: string[];

  @NotNull()
  @Valid({ discriminator: { property: 'kind', types: { card: Card, invoice: Invoice } } })
  payment!: Card | Invoice;
}

export async function ours(): Promise<Parser> {
  await busyApplication([]);
  const schema = toStandardSchema(Booking, { unknownProperties: 'reject' })['~standard'];
  return (body) => (schema.validate(body) as { value?: Booking }).value;
}
