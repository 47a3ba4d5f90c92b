import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { Validator } from 'nestjs-method-validation';
import { ValidationSubscriber } from 'nestjs-method-validation/typeorm';
import { DataSource, EntitySchema } from 'typeorm';
import { json, serve, type Served } from '../handlers/support.js';
import { loadSources } from '../support/declared-types.js';
import { refusals } from './support.js';

const project = await loadSources(`
  import { Body, Controller, Get, Inject, Injectable, Param, Post } from '@nestjs/common';
  import * as v from 'nestjs-method-validation';
  import * as orm from 'typeorm';

  export class Place {
    @orm.Column({ type: 'text', nullable: true }) room: string;
  }
  export abstract class Row {
    @orm.PrimaryGeneratedColumn() id: number;
    @orm.CreateDateColumn() createdAt: Date;
    @orm.DeleteDateColumn() deletedAt: Date;
  }
  @orm.Entity() export class Shelf extends Row {
    @orm.Column() @v.NotBlank() name: string;
    @orm.Column() height: number;
    @orm.Column({ select: false }) secret: string;
    @orm.Column({ type: 'text', nullable: true }) note: string | null;
    @orm.Column({ nullable: true }) label?: string;
    @orm.Column(() => Place) place: Place;
    @orm.OneToMany(() => Box, (box) => box.shelf, { cascade: true }) boxes: orm.Relation<Box[]>;
    isFavourite: boolean;
  }
  @orm.Entity() export class Box extends Row {
    @orm.Column({ type: 'text', nullable: true }) @v.NotNull() colour: string | null;
    @orm.Column() shelfId: number;
    @orm.ManyToOne(() => Shelf, (shelf) => shelf.boxes, { nullable: false }) shelf: orm.Relation<Shelf>;
  }
  @orm.Entity() export class Loan extends Row {
    @orm.Column() @v.Positive() days: number;
    @orm.ManyToOne(() => Box, { nullable: false }) box: orm.Relation<Box>;
    @orm.ManyToOne(() => Shelf) returnTo: orm.Relation<Shelf>;
    @orm.ManyToOne(() => Shelf) takenFrom: Promise<Shelf>;
  }
  export class Stamp { id: number; @v.NotBlank() text: string; ink: string }
  export class Move { @v.Positive() steps: number; shelf: Shelf }

  @Injectable() export class ShelfPipe {
    constructor(@Inject(orm.DataSource) private readonly source: orm.DataSource) {}
    transform(id: string | { id: string }) {
      return this.source.manager.findOneByOrFail(Shelf, { id: Number(typeof id === 'string' ? id : id.id) });
    }
  }
  @Injectable() export class AddShelfPipe {
    constructor(@Inject(ShelfPipe) private readonly shelves: ShelfPipe) {}
    async transform(body: object) { return { ...body, shelf: await this.shelves.transform('1') }; }
  }
  @Injectable() @v.Validated() export class Shelves {
    take(@v.Valid() shelf: Shelf) {}
    box(@v.Valid() box: Box) {}
    view(@v.Valid() shelf: Omit<Shelf, 'secret' | 'isFavourite'>) {}
    @v.Returns(v.NotNull()) async give(shelf: Shelf): Promise<Shelf> { return shelf; }
  }
  @Controller() @v.Validated() export class Api {
    @Get(':id') @v.Returns(v.Valid()) one(@Param('id', ShelfPipe) shelf: Shelf): Shelf { return shelf; }
    @Get('whole/:id') whole(@Param(ShelfPipe) shelf: Shelf) { return shelf; }
    @Post('moves') move(@Body(AddShelfPipe) move: Move) { return move; }
    @Post() add(@Body() shelf: Shelf) { return shelf; }
  }
`);
const { Api, Box, Loan, Shelf, Shelves, Stamp, ShelfPipe, AddShelfPipe, declaredTypes } = project;

const stamps = new EntitySchema<any>({
  name: 'Stamp',
  target: Stamp,
  columns: {
    id: { type: Number, primary: true, generated: true },
    text: { type: String },
    ink: { type: String, nullable: true },
  },
});
const source = new DataSource({ type: 'sqljs', entities: [Shelf, Box, Loan, stamps], synchronize: true });
const { manager } = source;
const least = { name: 'a', height: 2, secret: 's' };
const load = (options = {}): Promise<any> => manager.findOneOrFail(Shelf, { where: { id: 1 }, ...options });

let served: Served;
beforeAll(async () => {
  await source.initialize();
  served = await serve('Express', {
    controllers: [Api],
    providers: [ValidationSubscriber, Shelves, ShelfPipe, AddShelfPipe, { provide: DataSource, useValue: source }],
    options: { declaredTypes, strict: '0.3', unknownProperties: { input: 'reject' } },
  });
  await manager.save(Shelf, { ...least, boxes: [{ colour: 'red' }] });
});
afterAll(async () => {
  await served.app.close();
  await source.destroy();
});

describe('a write', () => {
  it.each<[string, any, object, string[]]>([
    ['leaves out nullable columns, the delete date and a list', Shelf, least, []],
    ['sets nullable columns to null', Shelf, { ...least, label: null, place: { room: null } }, []],
    ['leaves out or clears an optional relation', Loan, { days: 1, box: { id: 1 }, returnTo: null }, []],
    ['gives a key column for its relation', Box, { colour: 'red', shelfId: 1 }, []],
    ["leaves out a nullable column of an EntitySchema's class", Stamp, { text: 'a' }, []],
    ['lacks required columns', Shelf, { name: 'a' }, ['height:NotNull', 'secret:NotNull']],
    ['lacks a required relation', Loan, { days: 1 }, ['box:NotNull']],
    ['has a wrong type in a nullable column', Shelf, { ...least, note: 1 }, ['note:Type']],
    ['lacks a nullable column that has @NotNull', Box, { shelfId: 1 }, ['colour:NotNull']],
  ])('that %s', async (_, type, values, expected) => {
    expect(await refusals(() => manager.save(type, { ...values }))).toEqual(expected);
  });

  it('saves what it has loaded, and deletes it softly', async () => {
    const { id } = await manager.save<any, any>(Shelf, { ...least });
    const shelf = await load({ where: { id } });
    expect(await refusals(() => manager.save(Object.assign(shelf, { name: 'b' })))).toEqual([]);
    expect(await refusals(async () => manager.recover(await manager.softRemove(shelf)))).toEqual([]);
    expect(await refusals(() => manager.save(Object.assign(shelf, { height: null })))).toEqual(['height:NotNull']);
  });
});

describe('a service', () => {
  const shelves = () => served.app.get(Shelves);

  it('takes and returns an entity as TypeORM loads or creates it', async () => {
    const created = manager.create(Shelf, { ...least, place: {} });
    for (const shelf of [await load(), await load({ relations: { boxes: true } }), created]) {
      expect(await refusals(() => shelves().take(shelf))).toEqual([]);
      expect(await refusals(() => shelves().give(shelf))).toEqual([]);
    }
  });

  it('still demands required columns, types and written constraints', async () => {
    const shelf = { ...(await load()), height: undefined, note: 1, boxes: null };
    expect(await refusals(() => shelves().take(shelf))).toEqual([
      'shelf.height:NotNull',
      'shelf.note:Type',
      'shelf.boxes:NotNull',
    ]);
    expect(await refusals(() => shelves().box({ shelfId: 1, colour: null }))).toEqual(['box.colour:NotNull']);
  });

  it('takes a type that is made from an entity, if it has its id', async () => {
    const shelf = await load();
    expect(await refusals(() => shelves().view({ ...shelf }))).toEqual([]);
    expect(await refusals(() => shelves().view({ ...shelf, id: undefined }))).toEqual(['shelf.id:NotNull']);
  });
});

describe('a handler', () => {
  it.each([
    ['/1', undefined],
    ['/whole/1', undefined],
    ['/moves', json({ steps: 1 })],
  ])('takes the entity that a pipe loads for %s', async (path, init) => {
    const response = await served.request(path, init);
    expect(await response.text()).toContain('"deletedAt":null');
  });

  it("holds a client's entity to its declared type, as validate does", async () => {
    const sent = { ...least, id: 1, createdAt: '2020-01-01T00:00:00Z', place: { room: 'a' }, isFavourite: true };
    const { errors } = (await (await served.request('/', json(sent))).json()) as any;
    const missing = ['deletedAt', 'note', 'boxes'];
    expect(errors.map(({ path }) => path)).toEqual(missing);
    const violations = served.app.get(Validator).validateSync({ ...sent, createdAt: new Date() }, { type: Shelf });
    expect(violations.map(({ path }) => path)).toEqual(missing);
  });
});
