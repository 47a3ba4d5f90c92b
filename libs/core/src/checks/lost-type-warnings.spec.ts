import { expect, it } from '@jest/globals';
import { Allow, Each, IsString, NotNull, Size, toStandardSchema, Valid } from '../index.js';

const strictly = (type) => () => toStandardSchema(type, { strict: true })['~standard'].validate({});

it('a Standard Schema says where a type is lost, at any depth', () => {
  class Inner {
    @NotNull() owner: { id: number };
    @Size({ max: 2 }) ids: number[];
  }
  class Outer {
    @Valid() inner: Inner;
  }
  expect(strictly(Outer)).toThrow(/Inner\.owner: .*\[erased-type\]\n.*Inner\.ids: .*\[unchecked-members\]/);
});

it('and is quiet where rules say what a value is', () => {
  class Settings {
    @NotNull() @Allow() owner: { id: number };
    @Each(IsString()) tags: string[];
    @IsString() mode: 'a' | 1;
  }
  expect(strictly(Settings)).not.toThrow();
});
