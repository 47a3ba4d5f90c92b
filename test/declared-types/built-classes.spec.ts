import { expect, it } from '@jest/globals';
import { NotBlank } from 'nestjs-method-validation';
import { validatorWith } from './support.js';

it('takes a field with a default for optional, though a declaration file does not show the default', async () => {
  class Cart {
    size = 1;
    total: number;
    @NotBlank() coupon: string;
  }
  const properties = ['size', 'total'].map((key) => ({ key, type: 0 }));
  const classes = [{ name: 'Cart', load: async () => Cart, properties, hidesDefaults: true }];
  const validator = await validatorWith({ format: 1, classes, types: [{ kind: 'number' }] });
  const paths = async (value: object) => (await validator.validate(value, { type: Cart })).map(({ path }) => path);
  expect(await paths({ coupon: 'a' })).toEqual(['total']);
  expect(await paths({ coupon: 'a', total: 1, size: 'x' })).toEqual(['size']);
});
