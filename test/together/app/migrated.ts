// The part that still has class-validator's decorators.
import * as nest from '@nestjs/common';
import { plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as v from 'nestjs-method-validation';
import { AddTenant } from './context.js';

export class Address {
  @cv.IsString() @cv.IsNotEmpty() city: string;
}

export class Subscription {
  @cv.IsEmail() email: string;
  @cv.IsOptional() @cv.IsString() note?: string;
  @cv.IsOptional() @cv.ValidateNested() @Type(() => Address) address?: Address;
}

export class Lookup {
  @Transform(({ value }) => plainToInstance(Address, JSON.parse(value)))
  @cv.ValidateNested()
  @Type(() => Address)
  near: Address;
}

@nest.Injectable()
@v.Validated()
export class Mailer {
  welcome(@v.Valid() subscription: Subscription): string {
    return subscription.email;
  }
}

@nest.Controller('subscriptions')
@v.Validated()
export class SubscriptionsController {
  constructor(private readonly mailer: Mailer) {}

  @nest.Post()
  add(@nest.Body() subscription: Subscription) {
    return subscription;
  }

  @nest.Post('welcomed')
  welcome(@nest.Body(AddTenant) subscription: Subscription) {
    return { ...subscription, to: this.mailer.welcome(subscription) };
  }

  @nest.Get()
  find(@nest.Query() lookup: Lookup) {
    return lookup;
  }
}
