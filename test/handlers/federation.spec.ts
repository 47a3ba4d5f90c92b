import { ApolloServerPluginInlineTraceDisabled } from '@apollo/server/plugin/disabled';
import { ApolloFederationDriver } from '@nestjs/apollo';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { GraphQLModule, Parent, ResolveReference, Resolver } from '@nestjs/graphql';
import { IsInteger, IsString, Min, NotBlank, Valid, Validated } from 'nestjs-method-validation';
import { calls, compile, json, record, serve, type Served } from './support.js';

const typeDefs = `
  type Query { ping: Boolean }
  type User @key(fields: "id") { id: ID!, ok: Boolean }
  type Team @key(fields: "id") { id: ID!, ok: Boolean }
  type Seat @key(fields: "team { id }") { team: Team!, ok: Boolean }
`;

class Key {
  @IsInteger() @Min(1) id: number;
}
class Team extends Key {
  @NotBlank() name: string;
}
class SeatKey {
  @Valid() team: Key;
}

@Resolver('User')
@Validated()
class Users {
  @ResolveReference() resolveReference(reference: Key) {
    return record(reference);
  }
}
@Resolver('Team')
@Validated()
class Teams {
  @ResolveReference() resolveReference(reference: Team) {
    return record(reference);
  }
}
@Resolver('Seat')
@Validated()
class Seats {
  @ResolveReference() resolveReference(@Parent() reference: SeatKey) {
    return record(reference);
  }
}

describe.each(['reject', 'strip'] as const)("a reference resolver's argument, under %s", (unknownProperties) => {
  let served: Served;
  beforeAll(async () => {
    served = await serve('Express', {
      imports: [
        GraphQLModule.forRoot({
          driver: ApolloFederationDriver,
          typeDefs,
          plugins: [ApolloServerPluginInlineTraceDisabled() as any],
        }),
      ],
      providers: [Users, Teams, Seats],
      options: { unknownProperties, strict: '0.3' },
    });
  });
  afterAll(() => served.app.close());

  async function resolve(representation: object) {
    calls.length = 0;
    const query = 'query ($all: [_Any!]!) { _entities(representations: $all) { __typename } }';
    const response = await served.request('/graphql', json({ query, variables: { all: [representation] } }));
    const { errors } = (await response.json()) as any;
    return calls[0]?.[0] ?? errors[0].extensions.originalError.errors.map(({ path, code }) => `${path} ${code}`);
  }

  it('is bound and checked, and keeps its __typename', async () => {
    expect(await resolve({ __typename: 'User', id: '5' })).toStrictEqual(
      Object.assign(new Key(), { __typename: 'User', id: 5 }),
    );
    expect(await resolve({ __typename: 'User', id: { not: null } })).toEqual(['id Type']);
    expect(await resolve({ __typename: 'User' })).toEqual(['id NotNull']);
    expect(await resolve({ __typename: 'User', id: 5, admin: true })).toEqual(
      unknownProperties === 'reject' ? ['admin UnknownProperty'] : { __typename: 'User', id: 5 },
    );
  });

  it('also behind @Parent(), with a nested __typename', async () => {
    const seat = (id: number) => ({ __typename: 'Seat', team: { __typename: 'Team', id } });
    expect([await resolve(seat(1)), await resolve(seat(0))]).toEqual([seat(1), ['team.id Min']]);
  });

  it("needs only the keys where it is declared as the entity's own class", async () => {
    expect(await resolve({ __typename: 'Team', id: 1 })).toEqual({ __typename: 'Team', id: 1 });
    expect(await resolve({ __typename: 'Team', id: 0 })).toEqual(['id Min']);
  });
});

it('what start-up finds on a reference resolver is new in 0.3', async () => {
  class Loose {
    @IsString() id: string;
    @NotBlank() team: Key;
  }
  @Resolver('User')
  @Validated()
  class Erased {
    @ResolveReference() erased(reference: { id: string }) {
      return reference;
    }
    @ResolveReference() loose(reference: Loose) {
      return reference;
    }
  }
  @Resolver('User')
  class Unmarked {
    @ResolveReference() resolveReference(reference: Key) {
      return reference;
    }
  }
  const start = async (strict) => (await compile({ providers: [Erased, Unmarked] }, { strict })).init();
  await (await start(true)).close();
  const { problems } = await start('0.3').catch((error) => error);
  expect(problems.map(({ code, location }) => `${code} ${location}`)).toEqual(
    expect.arrayContaining([
      'erased-type Erased.erased(reference)',
      'missing-cascade Loose.team',
      'missing-validated Unmarked.resolveReference',
    ]),
  );
});
