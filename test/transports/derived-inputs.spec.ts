import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import {
  Args,
  ArgsType,
  Directive,
  Extensions,
  Field,
  GraphQLSchemaHost,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { Min, Mixin, NotBlank, OmitOf, PartialOf, PickOf, Validated } from 'nestjs-method-validation';
import { DRIVERS, serveGraphql } from './support/graphql.js';
import { post } from './support/http.js';

@InputType()
class Named {
  @Field({ name: 'fullName', description: 'As on the passport' }) @NotBlank() name: string;
}

@InputType()
class NewUser extends Named {
  @Field(() => Int, { defaultValue: 18 }) @Min(18) age: number = 18;
  @Field(() => [String], { nullable: 'items' }) tags: (string | null)[];
  @Field({ nullable: true }) @Extensions({ role: 'admin' }) note?: string;
  internal?: string;
}

@InputType()
class Reviewed {
  @Field() note: string;
}

/** The CLI plugin writes this in place of `@Field`. */
@InputType()
class FromPlugin {
  static _GRAPHQL_METADATA_FACTORY = () => ({ scores: { type: () => [Int] } });
  scores: number[];
}

@ObjectType()
class Account {
  @Field() @NotBlank() login: string;
  @Field({ middleware: [() => 'hidden'] }) @Directive('@deprecated(reason: "Use login")') email: string;
  @Field() passwordHash: string;
}

@ArgsType()
class Paging {
  @Field(() => Int) @Min(1) page: number;
}

@InputType()
class UserPatch extends PartialOf(NewUser) {
  @Field(() => Int) id: number;
}
@InputType()
class Picked extends PickOf(NewUser, ['name', 'age']) {}
@InputType()
class Chained extends PartialOf(OmitOf(UserPatch, ['tags', 'note', 'name'])) {}
@InputType()
class Mixed extends Mixin(PickOf(NewUser, ['note']), Reviewed, FromPlugin) {}
@InputType()
class Login extends PickOf(Account, ['login'], InputType) {}
@ObjectType()
class Profile extends OmitOf(Account, ['passwordHash']) {}
@ArgsType()
class OptionalPaging extends PartialOf(Paging) {}

@Resolver()
@Validated()
class Users {
  @Query(() => Profile)
  profile(@Args() _paging: OptionalPaging) {
    return { login: 'ada', email: 'ada@example.com' };
  }

  @Mutation(() => String)
  update(@Args('patch') patch: UserPatch) {
    return JSON.stringify(patch);
  }

  @Mutation(() => String)
  others(@Args('a') _a: Picked, @Args('b') _b: Chained, @Args('c') _c: Mixed, @Args('d') _d: Login) {
    return '';
  }
}

describe.each(DRIVERS)('a derived class on %s', (driver) => {
  let server: Awaited<ReturnType<typeof serveGraphql>>;
  beforeAll(async () => {
    server = await serveGraphql(driver, { autoSchemaFile: true }, [Users], false as never);
  });
  afterAll(() => server.app.close());

  const types = (): Record<string, any> => server.app.get(GraphQLSchemaHost).schema.getTypeMap();
  const fieldsOf = (name: string) =>
    Object.values<any>(types()[name].getFields()).map(
      ({ name: field, type, defaultValue }) => `${field}: ${type}${defaultValue ? ` = ${defaultValue}` : ''}`,
    );
  const ask = async (query: string): Promise<any> => (await post(server.url, { query })).json();

  it.each([
    ['UserPatch', ['fullName: String', 'age: Int', 'tags: [String]', 'note: String', 'id: Int!']],
    ['Picked', ['fullName: String!', 'age: Int! = 18']],
    ['Chained', ['age: Int', 'id: Int']],
    ['Mixed', ['note: String!', 'scores: [Int!]!']],
    ['Login', ['login: String!']],
    ['Profile', ['login: String!', 'email: String!']],
  ])('%s has the fields that it keeps', (name, fields) => {
    expect(fieldsOf(name)).toEqual(fields);
  });

  it('adds no type of its own to the schema', () => {
    expect(Object.keys(types()).filter((name) => /^(Partial|Pick[A-Z]|Omit|Mixin)/.test(name))).toEqual([]);
  });

  it("keeps a field's description, extensions, directives and middleware", async () => {
    const { fullName, note } = types().UserPatch.getFields();
    expect([fullName.description, note.extensions.role]).toEqual(['As on the passport', 'admin']);
    expect(types().Profile.getFields().email.astNode.directives[0].name.value).toBe('deprecated');
    expect(await ask('{ profile { email } }')).toEqual({ data: { profile: { email: 'hidden' } } });
  });

  it('applies no default to a partial input', async () => {
    expect(await ask('mutation { update(patch: { id: 1 }) }')).toEqual({ data: { update: '{"id":1}' } });
  });

  it("enforces the source's constraints, under the schema's names", async () => {
    const refusals = async (query: string) =>
      (await ask(query)).errors[0].extensions.errors.map(({ path, code }) => `${path}:${code}`);
    expect(await refusals('mutation { update(patch: { id: 1, fullName: null, age: 3 }) }')).toEqual([
      'patch.fullName:NotBlank',
      'patch.age:Min',
    ]);
    expect(await refusals('{ profile(page: 0) { login } }')).toEqual(['page:Min']);
  });
});
