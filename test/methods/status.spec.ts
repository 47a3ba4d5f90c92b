import { describe, expect, it } from '@jest/globals';
import * as v from 'nestjs-method-validation';
import { start, thrownBy } from './support.js';

/** The exception of a call whose one argument breaks all these constraints. */
async function refusalUnder(constraints: v.Constraint[], options?: v.ValidationModuleOptions, value: unknown = 'x') {
  @v.Validated()
  class Service {
    take(_value: unknown) {}
  }
  const mappings = [v.mapConstraints(Service, { methods: { take: { parameters: [constraints] } } })];
  const service = (await start({ providers: [Service] }, { ...options, mappings })).get(Service);
  return thrownBy(() => service.take(value));
}

const Never = v.defineConstraint({ name: 'Never', isValid: () => false });
const Taken = v.defineConstraint({ name: 'Taken', status: 409, isValid: () => false });
const statusesOf = ({ violations }) => violations.map(({ status }) => status);

describe('of several statuses', () => {
  it.each([
    [[409, undefined, 403, 404, 401], 401],
    [[409, undefined, 403, 404], 404],
    [[409, undefined, 403], 403],
    [[409, undefined], 422],
    [[410, 409, 429], 409],
  ])('%j, %i wins', async (statuses, winner) => {
    const constraints = statuses.map((status, payload) => Never({ status, payload }));
    const exception = await refusalUnder(constraints, { status: 422 });
    expect(exception.getStatus()).toBe(winner);
    expect(exception.getResponse()).toMatchObject({ status: winner, errors: [{ code: 'Never' }] });
    expect(statusesOf(exception)).toEqual(statuses);
  });

  it('neither the message nor any format tells of the losers', async () => {
    const constraints = [Taken(), Never({ status: 401 })];
    const format = ({ violations }) => violations.map(({ code }) => code);
    const exception = await refusalUnder(constraints, { format });
    expect([exception.message, exception.getResponse()]).toEqual(['take._value: is invalid', ['Never']]);
    expect((await refusalUnder(constraints, { format: 'nest' })).getResponse()).toEqual({
      statusCode: 401,
      error: 'Unauthorized',
      message: ['_value is invalid'],
    });
  });
});

it.each<[string, v.Constraint, unknown, number[]]>([
  ['a definition', Taken(), 'x', [409]],
  ['a use, over its definition', Taken({ status: 403 }), 'x', [403]],
  ['a built-in', v.Uuid({ status: 404 }), 'x', [404]],
  ['a type constraint, for a missing value too', v.IsString({ status: 401 }), null, [401]],
  ['Each, unless the inner one has its own', v.Each(v.Uuid(), Taken(), { status: 404 }), ['x'], [404, 409]],
  ['a composition', v.defineConstraint({ name: 'Id', status: 404, composedOf: [v.Uuid()] })(), 'x', [404]],
  ['AnyOf', v.AnyOf([v.Uuid(), v.Email()], { status: 404 }), 'x', [404]],
])('a status comes from %s', async (_source, constraint, value, statuses) => {
  expect(statusesOf(await refusalUnder([constraint], {}, value))).toEqual(statuses);
});

it('a built-in does not show its status as an attribute, and a violation without one has no such member', async () => {
  const { violations } = await refusalUnder([v.Size({ min: 2, status: 404 }), v.Size({ min: 2 })]);
  expect(violations.map((violation) => ['status' in violation, violation.params])).toEqual([
    [true, violations[1].params],
    [false, expect.not.objectContaining({ status: 404 })],
  ]);
});

it('an attribute named status stays an attribute', async () => {
  const isValid = (value: unknown, { params }) => value === params.status;
  const InState = v.defineConstraint<{ status: 'open' | 'closed' }>({ name: 'InState', message: '{status}', isValid });
  const Answered = v.defineConstraint({ name: 'Answered', message: '{status}', defaults: { status: 200 }, isValid });
  const exception = await refusalUnder([InState({ status: 'open' }), Answered({ status: 404 })]);
  expect([exception.getStatus(), exception.message]).toEqual([400, 'take._value: open, take._value: 404']);
});

it("a bad result stays the server's fault", async () => {
  @v.Validated()
  class Service {
    @v.Returns(v.NotNull({ status: 404 }))
    find() {
      return null;
    }
  }
  const service = (await start({ providers: [Service] })).get(Service);
  expect(thrownBy(() => service.find()).getStatus()).toBe(500);
});

it('a status outside 400 to 499 is a mistake', async () => {
  expect(() => v.defineConstraint({ name: 'Down', status: 503 })).toThrow('its status is 503');
  await expect(refusalUnder([v.NotNull({ status: 200 })])).rejects.toThrow('@NotNull: its status is 200');
  const Adds = v.defineConstraint({
    name: 'Adds',
    isValid(_, { addViolation }) {
      addViolation({ status: 302 });
      return true;
    },
  });
  expect(await refusalUnder([Adds()])).toBeInstanceOf(v.ConstraintDeclarationError);
});
