// The type check of the tests holds these calls to compile as they stand.
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { expect, it } from '@jest/globals';
import { FormApi } from '@tanstack/form-core';
import { Email, Min, type StandardSchema, toStandardSchema } from 'nestjs-method-validation';
import { createFormControl } from 'react-hook-form';

class SignUp {
  @Email() email!: string;
  @Min(18) age!: number;
}

it("serves as react-hook-form's resolver", async () => {
  const submitted: unknown[] = [];
  for (const age of [17, 18]) {
    const form = createFormControl({
      resolver: standardSchemaResolver(toStandardSchema(SignUp)),
      defaultValues: { email: 'ada@example.com', age },
    });
    // @ts-expect-error The form knows the class's properties.
    form.getValues('unknown');
    await form.handleSubmit(
      (values) => submitted.push(values.age.toFixed()),
      (errors) => submitted.push(errors.age?.message),
    )();
  }
  expect(submitted).toEqual(['must be greater than or equal to 18', '18']);
});

it('validates a TanStack Form', async () => {
  const form = new FormApi({
    defaultValues: { email: 'ada', age: 18 },
    validators: { onSubmit: toStandardSchema(SignUp) },
  });
  await form.handleSubmit();
  expect(form.state.errorMap.onSubmit).toMatchObject({ email: [{ code: 'Email', path: ['email'] }] });
});

it('takes another input type where it is given one', () => {
  const fromText = toStandardSchema<SignUp, Record<keyof SignUp, string>>(SignUp, { text: true });
  const input: NonNullable<(typeof fromText)['~standard']['types']>['input'] = { email: 'ada@example.com', age: '18' };
  const anyInput: StandardSchema<SignUp> = fromText;
  expect(anyInput['~standard'].validate(input)).toEqual({ value: { email: 'ada@example.com', age: 18 } });
});
