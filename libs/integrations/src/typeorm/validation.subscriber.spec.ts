import { setImmediate } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, describe, expect, it } from '@jest/globals';
import { Test, type TestingModule } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import * as v from 'nestjs-method-validation';
import { ValidationSubscriber } from 'nestjs-method-validation/typeorm';
import * as orm from 'typeorm';

const Unreserved = v.defineConstraint({ name: 'Unreserved', validatedBy: 'unreserved' });

@orm.Entity()
class Guest {
  @orm.PrimaryGeneratedColumn() @v.IsInteger() id: number;
  @orm.Column() @v.NotBlank() name: string;
}

@orm.Entity()
class Extra {
  @orm.PrimaryGeneratedColumn() id: number;
  @orm.Column() label: string;
}

class Room {
  @orm.Column() @v.NotBlank() wing: string;
  @orm.Column() @v.IsInteger() @v.Min(0) floor: number;
}

class Contact {
  @v.NotBlank() phone: string;
}

@orm.Entity()
@v.Ordered(['firstDay', 'lastDay'])
class Booking {
  @orm.PrimaryGeneratedColumn() @v.IsInteger() id: number;
  @orm.CreateDateColumn() @v.IsDate() createdAt: Date;
  @orm.VersionColumn() @v.IsInteger() version: number;
  @orm.Column({ default: 'new' }) @v.NotBlank() @Unreserved() status: string;
  @orm.Column() @v.IsInteger() firstDay: number;
  @orm.Column() @v.IsInteger() lastDay: number;
  @orm.Column({ generatedType: 'STORED', asExpression: 'lastDay - firstDay', insert: false, update: false })
  @v.IsInteger()
  nights: number;
  @orm.Column({ nullable: true }) note: string;
  @orm.Column(() => Room) @v.NotNull() @v.Valid() room: Room;
  @orm.Column('simple-json', { nullable: true }) @v.Valid() contact: Contact;
  @orm.Column() @v.IsInteger() guestId: number;
  @orm.ManyToOne(() => Guest, { cascade: true }) @v.NotNull() @v.Valid() guest: Guest;
  @orm.ManyToMany(() => Extra, { lazy: true }) @orm.JoinTable() @v.Size({ max: 1 }) extras: Promise<Extra[]>;
}

const options = { type: 'sqljs', entities: [Booking, Guest, Extra], synchronize: true } as const;

const violationsOf = (write: Promise<unknown>) =>
  write.then(
    () => [],
    (error) => {
      if (!(error instanceof v.ConstraintViolationException)) throw error;
      return error.violations.map(({ path, code }) => `${path} ${code}`);
    },
  );

describe('ValidationSubscriber as a provider', () => {
  const booking = (changes = {}) => ({
    firstDay: 1,
    lastDay: 3,
    guestId: 1,
    room: { wing: 'A', floor: 1 },
    ...changes,
  });
  let module: TestingModule;
  let manager: orm.EntityManager;
  let bookings: orm.Repository<Booking>;

  beforeAll(async () => {
    module = await Test.createTestingModule({
      imports: [
        v.ValidationModule.forRoot({ unknownProperties: 'reject' }),
        TypeOrmModule.forRoot({ ...options, entities: [...options.entities] }),
      ],
      providers: [ValidationSubscriber, { provide: 'unreserved', useValue: { isValid: async (s) => s !== 'root' } }],
    }).compile();
    ({ manager } = module.get(orm.DataSource));
    bookings = manager.getRepository(Booking);
    await manager.insert(Guest, { name: 'Ada' });
  });
  beforeEach(() => manager.query('DELETE FROM booking'));
  afterAll(() => module.close());

  it('lets through what the database fills in, and columns without rules', async () => {
    await bookings.save(bookings.create(booking({ note: 'late' })));
    await bookings.insert(booking());
    expect(await bookings.find()).toMatchObject([{ status: 'new', nights: 2, note: 'late' }, { version: 1 }]);
  });

  it.each<[string, (values: any) => Promise<unknown>]>([
    ['save', (values) => bookings.save(values)],
    ['insert', (values) => bookings.insert([booking(), values])],
    ['upsert', (values) => bookings.upsert(values, ['id'])],
    ['a query builder', (values) => bookings.createQueryBuilder().insert().values(values).execute()],
  ])('refuses a bad row through %s, and stores nothing', async (_, write) => {
    const bad = booking({ status: 'root', lastDay: 0, room: { floor: 1 } });
    expect(await violationsOf(write(bad))).toEqual(['status Unreserved', 'room.wing NotBlank', 'lastDay Ordered']);
    expect(await bookings.count()).toBe(0);
  });

  it('checks only the given columns on update, but a JSON column whole', async () => {
    const { id } = await bookings.save(booking());
    const update = (changes) => violationsOf(bookings.update(id, changes));

    expect(await update({ room: { floor: 2 } })).toEqual([]);
    expect(await update({ room: { floor: -1 }, status: null })).toEqual(['status NotBlank', 'room.floor Min']);
    expect(await update({ contact: {} })).toEqual(['contact.phone NotBlank']);
    expect(await violationsOf(bookings.save({ id, status: ' ' }))).toEqual(['status NotBlank']);
    expect(await bookings.find()).toMatchObject([{ status: 'new', room: { wing: 'A', floor: 2 }, contact: null }]);
  });

  it('passes over SQL functions, and still checks what is beside them', async () => {
    const computed = { firstDay: () => '1 + 1', room: { wing: () => "'B'", floor: 1 } };
    await bookings.insert(booking(computed));
    await bookings.increment({ guestId: 1 }, 'lastDay', 1);
    expect(await violationsOf(bookings.insert(booking({ ...computed, status: '' })))).toEqual(['status NotBlank']);
    expect(await bookings.find()).toMatchObject([{ firstDay: 2, lastDay: 4, room: { wing: 'B' } }]);
  });

  it('takes a relation or its key column, and validates a related entity only when that is written', async () => {
    const save = (guest) => violationsOf(bookings.save(booking({ guestId: undefined, guest })));
    expect(await save({ id: 1 })).toEqual([]);
    expect(await save({ name: '' })).toEqual(['name NotBlank']);
    expect(await save(undefined)).toEqual(['guestId NotNull', 'guest NotNull']);
  });

  it('checks a lazy relation that was set, and loads none', async () => {
    const extras = await manager.save(Extra, [{ label: 'cot' }, { label: 'parking' }]);
    const stored = await bookings.findOneByOrFail({ id: (await bookings.save(booking())).id });
    await bookings.save(Object.assign(stored, { note: 'seen', contact: undefined }));
    expect(Object.getOwnPropertyNames(stored).filter((key) => key.startsWith('__'))).toEqual([]);

    await bookings.save(Object.assign(stored, { extras: extras.slice(1) }));
    expect(await violationsOf(bookings.save(Object.assign(stored, { note: 'more', extras })))).toEqual(['extras Size']);
  });

  it('follows new mappings', async () => {
    module.get(v.Validator).setMappings([v.mapConstraints(Extra, { properties: { label: v.NotBlank() } })]);
    expect(await violationsOf(manager.insert(Extra, { label: '' }))).toEqual(['label NotBlank']);
    module.get(v.Validator).setMappings([]);
    expect(await violationsOf(manager.insert(Extra, { label: '' }))).toEqual([]);
  });
});

describe('ValidationSubscriber without Nest', () => {
  it('works in the subscribers option', async () => {
    const dataSource = new orm.DataSource({ ...options, entities: [Guest], subscribers: [ValidationSubscriber] });
    const { manager } = await dataSource.initialize();
    expect(await violationsOf(manager.insert(Guest, { name: '' }))).toEqual(['name NotBlank']);
    await dataSource.destroy();
  });

  it('refuses a data source that would drop it', () => {
    expect(() => new ValidationSubscriber(new orm.DataSource({ type: 'sqljs' }))).toThrow(/initialized DataSource/);
  });
});

describe('ValidationSubscriber beside other listeners', () => {
  class Nickname {
    @orm.Column({ nullable: true }) @v.NotBlank() text: string;
  }

  @orm.Entity()
  class Member {
    @orm.PrimaryGeneratedColumn() id: number;
    @orm.Column() @v.Email() email: string;
    @orm.Column(() => Nickname) @v.Valid() nickname: Nickname;
    @orm.BeforeInsert() tidy() {
      this.email = this.email.toLowerCase();
    }
  }

  const source = new orm.DataSource({ type: 'sqljs', entities: [Member], synchronize: true });
  beforeAll(async () => void new ValidationSubscriber(await source.initialize()));
  afterAll(() => source.destroy());
  const save = (...rows: object[]) => source.manager.save(source.manager.create(Member, rows));

  it("leaves no unhandled rejection when a later row's listener throws", async () => {
    await expect(save({ email: 'bad' }, {})).rejects.toThrow(/toLowerCase/);
    // Node reports one before this resolves, and jest then fails the test.
    await setImmediate();
  });

  it('passes over an absent embedded object', async () => {
    expect(await violationsOf(save({ email: 'a@example.com' }))).toEqual([]);
    expect(await violationsOf(save({ email: 'a@example.com', nickname: { text: ' ' } }))).toEqual([
      'nickname.text NotBlank',
    ]);
  });
});
