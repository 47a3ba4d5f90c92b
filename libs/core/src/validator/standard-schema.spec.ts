import { describe, expect, it } from '@jest/globals';
import {
  createValidator,
  defineConstraint,
  IsString,
  mapConstraints,
  Min,
  Null,
  toStandardSchema,
  Valid,
} from '../index.js';

const Free = defineConstraint({ name: 'Free', message: 'is taken', isValid: async (name) => name !== 'root' });

class User {
  @Null({ groups: ['create'] }) id?: number;
  @Min(18) age: number;
  @Free() name?: string;
  @Valid(() => User) friends?: User[];
  @Min(1) level: number;
}

const validate = (input, options?) => toStandardSchema(User, options)['~standard'].validate(input);

describe('toStandardSchema', () => {
  it('answers at once, with an instance or with issues', () => {
    expect(toStandardSchema(User)['~standard']).toMatchObject({ version: 1, vendor: 'nestjs-method-validation' });
    expect(validate({ age: 18 })).toEqual({ value: expect.any(User) });
    expect(validate({ friends: [{ age: 1 }] })).toEqual({
      issues: [{ code: 'Min', message: 'must be greater than or equal to 18', path: ['friends', 0, 'age'] }],
    });
  });

  it.each([
    [undefined, 'NotNull'],
    [[], 'Type'],
    ['text', 'Type'],
  ])('has an issue for %j', (input, code) => expect(validate(input)).toMatchObject({ issues: [{ code, path: [] }] }));

  it('gives a promise where a validator must be waited for', async () => {
    await expect(validate({ name: 'root' })).resolves.toEqual({
      issues: [{ code: 'Free', message: 'is taken', path: ['name'] }],
    });
    await expect(validate({ name: 'al' })).resolves.toEqual({ value: { name: 'al' } });
  });

  it('takes groups and the options of a validator', () => {
    expect(validate({ id: 1, age: 1 }, { groups: ['create'] })).toMatchObject({ issues: [{ path: ['id'] }] });
    const options = { failFast: true, locale: 'de', messages: { de: { Min: 'zu klein' } } };
    expect(validate({ age: 1, level: 0 }, options)).toMatchObject({ issues: [{ message: 'zu klein' }] });
  });

  it("follows a given validator's mappings as they change", () => {
    const validator = createValidator();
    const schema = toStandardSchema(User, { validator, text: true })['~standard'];
    expect(schema.validate({ rank: '2' })).toEqual({ value: { rank: '2' } });
    validator.setMappings([mapConstraints<any>(User, { properties: { rank: Min(1) } })]);
    expect(schema.validate({ rank: '2' })).toEqual({ value: { rank: 2 } });
  });

  it('takes process.env itself', () => {
    class Environment {
      @IsString() PATH: string;
    }
    const result = toStandardSchema(Environment, { text: true, unknownProperties: 'strip' })['~standard'].validate(
      process.env,
    );
    expect(result).toStrictEqual({ value: Object.assign(new Environment(), { PATH: process.env.PATH }) });
  });
});
