import { expect, it } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { toJsonSchema, toStandardSchema } from 'nestjs-method-validation';
import { loadSources } from '../support/declared-types.js';
import { validatorWith } from './support.js';
import { randomTypes } from './random-types.js';

const seed = Number(process.env.SEED ?? 20261219);
const { types, declarations, definitions } = randomTypes(seed, 160);
const project = await loadSources(`
  import { Valid } from 'nestjs-method-validation/core';
  ${declarations.join('\n')}
  ${types.map(({ text }, index) => `export class Holder${index} { value: ${text} }`).join('\n')}
  export class All { ${types.map((_, index) => `@Valid() h${index}: Holder${index};`).join('\n')} }`);

it.each([
  ['keep', true],
  ['reject', true],
  ['reject', false],
] as const)(
  'accepts a JSON value exactly when ajv does, under %s (compile: %s)',
  async (unknownProperties, compile) => {
    const validator = await validatorWith(project.declaredTypes, { unknownProperties, compile });
    const closed = unknownProperties === 'reject';
    const ajv = new Ajv2020({ strict: false, meta: false, validateSchema: false, code: { optimize: false } });
    const $defs = Object.fromEntries(Object.entries(definitions).map(([name, schema]) => [name, schema(closed)]));
    const verdicts = { accepted: 0, refused: 0 };

    types.forEach(({ text, schema, value: arbitrary }, index) => {
      const holder = project[`Holder${index}`];
      const judge = ajv.compile({ ...schema(closed), $defs });
      const published = ajv.compile(toJsonSchema(holder, { validator }));
      const { validate } = toStandardSchema(holder, { validator })['~standard'];
      for (const value of fc.sample(arbitrary, { seed, numRuns: 30 })) {
        const result = validate(JSON.parse(JSON.stringify({ value }))) as any;
        const accepted = judge(value);
        verdicts[accepted ? 'accepted' : 'refused']++;
        expect({ text, value, accepted: !result.issues, published: published({ value }) }).toEqual({
          text,
          value,
          accepted,
          published: accepted,
        });
        if (accepted) expect(JSON.parse(JSON.stringify(result.value))).toEqual({ value });
      }
    });
    expect(Math.min(verdicts.accepted, verdicts.refused)).toBeGreaterThan(800);
  },
);
