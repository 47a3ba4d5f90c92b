import { describe, expect, it } from '@jest/globals';
import {
  ClassSerializerInterceptor,
  Controller,
  Get,
  SerializeOptions,
  StandardSchemaSerializerInterceptor,
  UseInterceptors,
} from '@nestjs/common';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsArray, IsOptional, IsString, ValidateIf, ValidateNested } from 'class-validator';
import mongoose from 'mongoose';
import {
  Allow,
  Each,
  From,
  IsInteger,
  NotBlank,
  Returns,
  toStandardSchema,
  Valid,
  Validated,
} from 'nestjs-method-validation';
import { validationPipeOptions } from 'nestjs-method-validation/class-validator';
import { serve } from './support.js';

const document = (fields: object) =>
  new (new mongoose.Mongoose().model('User', new mongoose.Schema({ name: String, passwordHash: String })))(fields);

describe('stripping beside ClassSerializerInterceptor', () => {
  class Post {
    title = 'Notes';
    isDraft = false;
  }
  class User {
    id = 1;
    first = 'Ada';
    passwordHash = 'secret';
    hidesEmail = true;
    @Exclude() phone = 'secret';
    @Expose({ groups: ['admin'] }) salary = 5;
    @Expose({ name: 'nick_name' }) nick = 'ada';
    @Transform(({ value, obj }) => (obj.hidesEmail ? undefined : value)) email = 'secret';
    @Transform(({ value }) => value.filter((post) => !post.isDraft))
    @Transform(({ value }) => value.filter((post) => post.isDraft !== undefined))
    posts = [new Post(), Object.assign(new Post(), { title: 'secret', isDraft: true })];
    @Expose() @Transform(({ value }) => value.toUpperCase()) token = 'secret';
    @Expose() get fullName() {
      return `${this.first} Lovelace`;
    }
    @Expose() get hint() {
      return this.passwordHash.slice(0, 3);
    }
    @Expose() session() {
      return 'secret';
    }
  }
  class PostView {
    @Allow() title: string;
  }
  class UserView {
    @IsInteger() id: number;
    @Allow() phone: string;
    @Allow() salary: number;
    @Allow() nick: string;
    @Allow() email: string;
    @Allow() fullName: string;
    @Valid(() => PostView) posts: PostView[];
  }
  class DocumentView {
    @Expose() @Transform(({ obj }) => (obj._id ? String(obj._id) : obj.id)) @Allow() id: string;
    @Expose() @NotBlank() name: string;
  }
  class Excluding {
    id = 1;
    @Exclude() phone = 'secret';
    toJSON() {
      return { ...this };
    }
  }
  class Holder {
    @Type(() => User) @Valid(() => UserView) user: object;
  }
  const stored = document({ name: 'Ada', passwordHash: 'secret' });

  @Controller()
  @Validated()
  @UseInterceptors(ClassSerializerInterceptor)
  class Users {
    @Get() @Returns(Each(Valid(() => UserView))) list() {
      return [new User(), new Excluding()];
    }
    @Get('admin') @SerializeOptions({ groups: ['admin'] }) @Returns(Valid(() => UserView)) admin() {
      return new User();
    }
    @Get('typed') @Returns(Valid(() => Holder)) typed() {
      return Object.assign(new Holder(), { user: { ...new User() } });
    }
    @Get('document') @Returns(Valid(() => DocumentView)) document() {
      return stored;
    }
    @Get('mapped') @SerializeOptions({ type: DocumentView }) @Returns(Valid(() => DocumentView)) mapped() {
      return stored;
    }
  }
  const shown = { id: 1, nick_name: 'ada', fullName: 'Ada Lovelace', posts: [{ title: 'Notes' }] };

  it('sends only what both would send', async () => {
    const { get } = await serve({ controllers: [Users] });
    expect(await get()).toEqual([shown, { id: 1 }]);
    expect(await get('/admin')).toEqual({ ...shown, salary: 5 });
    expect(await get('/typed')).toEqual({ user: { ...shown, fullName: undefined } });
  });

  it('sends the fields of a Mongoose document', async () => {
    const { get } = await serve({ controllers: [Users] });
    expect([await get('/document'), await get('/mapped')]).toEqual([{ name: 'Ada' }, { id: stored.id, name: 'Ada' }]);
  });
});

it("strips by class-validator's classes, also where @Type stands without @ValidateNested", async () => {
  class UserView {
    @IsString() name: string;
  }
  class TeamView {
    @ValidateNested() @Type(() => UserView) lead: UserView;
    @IsOptional() @Type(() => UserView) deputy: object;
    @IsArray() @Type(() => UserView) members: UserView[];
    @ValidateIf(() => false) @ValidateNested({ each: true }) @Type(() => UserView) guests: UserView | UserView[];
  }
  const user = { name: 'Ada', passwordHash: 'secret' };
  @Controller()
  class Teams {
    @Get() @Returns(Valid(() => TeamView)) find() {
      return { lead: user, deputy: user, members: [user], guests: [user] };
    }
  }
  const preset = validationPipeOptions({}, { eachTakesObject: true });
  const options = { ...preset, strict: false, unknownProperties: { results: 'strip' } } as const;
  const shown = { name: 'Ada' };
  const { get } = await serve({ controllers: [Teams] }, options);
  expect(await get()).toEqual({ lead: shown, deputy: shown, members: [shown], guests: [shown] });
});

describe("a Standard Schema with 'strip'", () => {
  class View {
    @NotBlank() name: string;
    greet() {
      return `Hello, ${this.name}`;
    }
  }
  class Account {
    name = 'Ada';
    passwordHash = 'secret';
  }
  class Admin extends View {
    override name = 'Ada';
    @NotBlank() passwordHash = 'secret';
  }
  const valueOf = (type, input, unknownProperties: any = 'strip') =>
    (toStandardSchema(type, { unknownProperties })['~standard'].validate(input) as any).value;

  it("strips an instance of any class behind Nest's serializer", async () => {
    @Controller()
    @UseInterceptors(StandardSchemaSerializerInterceptor)
    @SerializeOptions({ schema: toStandardSchema(View, { unknownProperties: 'strip' }) })
    class Accounts {
      @Get() list() {
        const own = Object.assign(new View(), new Account());
        return [{ ...new Account() }, new Account(), own, new Admin(), document(new Account())];
      }
    }
    expect(await (await serve({ controllers: [Accounts] })).get()).toEqual(Array(5).fill({ name: 'Ada' }));
  });

  it('strips instances inside plain input, which is still bound', () => {
    class Team {
      @From('team_lead') @Valid() lead: View;
      @Valid(() => View) members: View[];
      @IsInteger() size = 2;
    }
    const input = { team_lead: new Account(), members: [new Account(), { name: 'Bo', x: 1 }], x: 1 };
    const team = valueOf(Team, input);
    expect(team).toBeInstanceOf(Team);
    expect(team).toEqual({ lead: { name: 'Ada' }, members: [{ name: 'Ada' }, { name: 'Bo' }], size: 2 });
    expect([input.team_lead, input.members[0]]).toEqual([new Account(), new Account()]);
  });

  it("leaves a copy its methods, and checks an instance by its own class's rules first", () => {
    expect(valueOf(View, new Admin()).greet()).toBe('Hello, Ada');
    expect(valueOf(View, Object.assign(new Admin(), { passwordHash: '' }))).toBeUndefined();
  });

  it("gives the instance itself without 'strip' for input", () => {
    const account = new Account();
    expect(valueOf(View, account, { results: 'strip' })).toBe(account);
  });
});
