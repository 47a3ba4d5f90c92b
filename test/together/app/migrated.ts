// The part that still has class-validator's decorators.
import * as nest from '@nestjs/common';
import { plainToInstance, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import * as v from 'nestjs-method-validation';
import * as orm from 'typeorm';
import { AddTenant } from './context.js';
import { User } from './entities.js';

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

@orm.Entity()
export class Reader {
  @orm.PrimaryGeneratedColumn() id: number;
  @orm.Column() @cv.IsEmail() email: string;
  @orm.Column({ type: 'text', nullable: true }) @cv.IsOptional() @cv.MaxLength(5) note: string | null;
  @orm.Column({ nullable: true }) source?: string;
  @orm.DeleteDateColumn() deletedAt: Date;
  @orm.ManyToOne(() => User) invitedBy: orm.Relation<User>;
}

@nest.Injectable()
@v.Validated()
export class Mailer {
  welcome(@v.Valid() subscription: Subscription): string {
    return subscription.email;
  }

  remind(@v.Valid() reader: Reader): string {
    return reader.email;
  }
}

@nest.Controller('subscriptions')
@v.Validated()
export class SubscriptionsController {
  constructor(
    private readonly mailer: Mailer,
    private readonly source: orm.DataSource,
  ) {}

  @nest.Post()
  add(@nest.Body() subscription: Subscription) {
    return subscription;
  }

  @nest.Post('welcomed')
  welcome(@nest.Body(AddTenant) subscription: Subscription) {
    return { ...subscription, to: this.mailer.welcome(subscription) };
  }

  @nest.Post('stored')
  async store(@nest.Body() { email, note }: Subscription) {
    const { manager } = this.source;
    const { id } = await manager.save(Reader, { email, note });
    const reader = await manager.findOneByOrFail(Reader, { id });
    await manager.save(Object.assign(reader, { note: note?.toUpperCase() ?? 'none' }));
    return { note: reader.note };
  }

  @nest.Post('reminded')
  async remind() {
    return { to: this.mailer.remind(await this.source.manager.findOneByOrFail(Reader, { id: 1 })) };
  }

  @nest.Get()
  find(@nest.Query() lookup: Lookup) {
    return lookup;
  }
}
