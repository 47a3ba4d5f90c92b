// The nanoseconds for one string of the format that the argument names, for us and for each peer that has it.
import assert from 'node:assert/strict';
import { Ajv, type Format as AjvFormat } from 'ajv';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import { createValidator, Each, IsArray, IsString } from 'nestjs-method-validation/core';
import * as z from 'zod';
import { type Format, formats } from '../everyday/formats.js';
import { many } from '../inputs.js';
import { measure, type Subject } from '../measure.js';

/** A call checks a list, so that what each library spends on a call hardly counts. */
const listLength = 20;
const format = formats[process.argv[2] ?? ''] as Format;

class List {
  @IsArray() @Each(IsString(), format.ours) texts!: string[];
}

const validator = createValidator();
const checks: Record<string, (texts: string[]) => boolean> = {
  ours: (texts) => validator.validateSync({ texts }, { type: List }).length === 0,
};
if (format.zod) {
  const schema = z.compile(z.array(format.zod));
  checks['compiled zod'] = (texts) => schema.safeParse(texts).success;
}
if (format.arktype) checks.arktype = format.arktype.array().allows;
if (format.ajv) {
  const ajv = new Ajv({ formats: fullFormats as Record<string, AjvFormat> });
  checks.ajv = ajv.compile({ type: 'array', items: { type: 'string', format: format.ajv } });
}

const lists = many((seed) => many((index) => format.sample(seed + index), listLength));
const subjects = Object.entries(checks).map(([name, check]): Subject => {
  assert.ok(lists.every((list) => check(list)) && !check(['not so!']), `${name} disagrees`);
  return {
    name,
    work: new Function('check', `return (list) => +check(list); /* ${name} */`)(check) as Subject['work'],
  };
});
const times = Object.entries(await measure(subjects, lists));
console.log(JSON.stringify(Object.fromEntries(times.map(([name, time]) => [name, time / listLength]))));
