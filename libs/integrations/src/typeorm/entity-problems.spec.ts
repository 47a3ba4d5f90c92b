import { afterEach, describe, expect, it } from '@jest/globals';
import { Exclude } from 'class-transformer';
import { IsEmail } from 'class-validator';
import {
  Allow,
  createValidator,
  mapConstraints,
  Min,
  NotBlank,
  Valid,
  type ValidatorOptions,
} from 'nestjs-method-validation';
import { classValidatorRules } from 'nestjs-method-validation/class-validator';
import { ValidationSubscriber } from 'nestjs-method-validation/typeorm';
import { ChildEntity, Column, DataSource, Entity, ManyToOne, PrimaryGeneratedColumn, TableInheritance } from 'typeorm';

const opened: DataSource[] = [];
afterEach(() => Promise.all(opened.splice(0).map((dataSource) => dataSource.destroy())));

async function open(entities: any[], subscribers: any[] = []) {
  const dataSource = await new DataSource({ type: 'sqljs', entities, subscribers, synchronize: true }).initialize();
  opened.push(dataSource);
  return dataSource;
}

async function subscribe(entities: any[], options?: ValidatorOptions) {
  const dataSource = await open(entities);
  new ValidationSubscriber(dataSource, createValidator(options));
  return dataSource.manager;
}

class Row {
  @PrimaryGeneratedColumn() id: number;
}

class Address {
  @Column() @NotBlank() city: string;
}

describe('an embedded object or a JSON column with constraints', () => {
  class Route {
    @Column(() => Address) start: Address;
  }
  @Entity()
  class Parcel extends Row {
    @Column(() => Address) to: Address | null;
    @Column('simple-json') from: Address;
    @Column(() => Route) route: Route;
    @Column(() => Address) @Allow() unchecked: Address;
    @Column(() => Address) @Valid() checked: Address;
    @ManyToOne(() => Parcel) follows: Parcel;
  }

  it('needs @Valid or @Allow, and says so as the subscriber is made', async () => {
    const { problems } = await subscribe([Parcel]).catch((error) => error);
    expect(problems).toEqual(
      ['Parcel.from', 'Parcel.to', 'Route.start'].map((location) => ({
        code: 'missing-cascade',
        location,
        problem: 'it holds the class Address, whose constraints would not run before a write',
        remedy: 'Add @Valid(() => Address), or @Allow() to leave it unchecked',
      })),
    );
  });

  it('says so at the first write where TypeORM makes the subscriber', async () => {
    const { manager } = await open([Parcel], [ValidationSubscriber]);
    await expect(manager.insert(Parcel, {})).rejects.toThrow('Parcel.to: it holds the class Address');
  });

  it('stops only the writes of its own entity when the constraints come with new mappings', async () => {
    class Size {
      @Column() width: number;
    }
    @Entity()
    class Box extends Row {
      @Column(() => Size) size: Size;
    }
    @Entity()
    class Shelf extends Row {}
    const validator = createValidator();
    const dataSource = await open([Box, Shelf]);
    new ValidationSubscriber(dataSource, validator);
    validator.setMappings([mapConstraints(Size, { properties: { width: Min(1) } })]);

    await expect(dataSource.manager.insert(Box, { size: { width: 0 } })).rejects.toThrow('Box.size: it holds');
    await dataSource.manager.save(new Shelf());
    expect(await dataSource.manager.count(Shelf)).toBe(1);
  });
});

describe("an entity with class-validator's decorators", () => {
  @Entity()
  class User extends Row {
    @Column() @IsEmail() email: string;
    @Column() @Exclude() password: string;
  }

  it('is refused without the adapter', async () => {
    await expect(subscribe([User])).rejects.toThrow('User: its class-validator decorators (on email) would not run');
  });

  it('is validated with it, whatever class-transformer does to responses', async () => {
    const manager = await subscribe([User], { ruleSources: [classValidatorRules()] });
    await expect(manager.save(User, { email: 'x', password: 'p' })).rejects.toThrow('email: email must be an email');
    await manager.save(User, { email: 'bo@example.com', password: 'p' });
    expect(await manager.count(User)).toBe(1);
  });
});

describe('single-table inheritance', () => {
  @Entity()
  @TableInheritance({ column: { type: 'varchar', name: 'kind' } })
  class Place extends Row {}
  @ChildEntity()
  class Shop extends Place {
    @Column(() => Address) @Valid() address: Address;
  }

  it.each(['save', 'insert'])("checks a child's rules on %s through the parent's repository", async (write) => {
    const places = (await subscribe([Place, Shop])).getRepository(Place);
    const shop = Object.assign(new Shop(), { address: { city: '' } });
    await expect(places[write](shop)).rejects.toThrow('address.city: must not be blank');
    expect(await places.count()).toBe(0);
  });
});
