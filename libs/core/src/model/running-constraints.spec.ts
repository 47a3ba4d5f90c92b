import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { ConvertGroup, Default, DefaultGroupSequence, defineConstraint, Each, groupSequence, Valid } from '../index.js';
import { EngineValidator } from '../validator/engine-validator.js';
import { checksThatRun, passesOf } from './running-constraints.js';

class Create extends Default {}
const group = fc.constantFrom<any>(Default, Create, 'a', 'b');
const groups = fc.uniqueArray(group, { maxLength: 2 });
const step = fc.oneof(
  group,
  fc.uniqueArray(group, { minLength: 1, maxLength: 3 }).map((steps) => groupSequence(...steps)),
);
const level = fc.record({
  checks: fc.array(groups, { minLength: 1, maxLength: 3 }),
  members: groups,
  cascade: groups,
  conversion: fc.option(fc.tuple(group, step)),
  sequence: fc.option(fc.constantFrom<any[]>([Default, 'a'], ['b', Default])),
});

it('names exactly the constraints that a plan runs on a valid value', () => {
  const property = fc.property(
    fc.array(level, { minLength: 1, maxLength: 3 }),
    fc.array(step, { maxLength: 2 }),
    (levels, asked) => {
      const ran = new Set<unknown>();
      const Probe = defineConstraint<{ id: number }>({
        name: 'Probe',
        isValid: (_, { params }) => !!ran.add(params.id),
      });
      let id = 0;
      let [inner, value]: any[] = [];
      for (const { checks, members, cascade, conversion, sequence } of levels) {
        const [type, child] = [class {}, inner];
        for (const named of checks) Probe({ id: id++, groups: named })(type.prototype, 'own');
        Each(Probe({ id: id++ }), { groups: members })(type.prototype, 'list');
        if (child) Valid(() => child, { groups: cascade })(type.prototype, 'child');
        if (child && conversion) ConvertGroup(...conversion)(type.prototype, 'child');
        if (sequence) DefaultGroupSequence(sequence)(type);
        [inner, value] = [type, { own: 1, list: [1], child: value }];
      }
      const validator = new EngineValidator();
      const { catalog } = validator.engine;
      expect(validator.validateSync(value, { type: inner, groups: asked })).toEqual([]);

      const named = checksThatRun(catalog, catalog.classModel(inner), [catalog.rootElement(inner)], passesOf(asked));
      expect(new Set([...named].map(({ params }) => params.id))).toEqual(ran);
    },
  );
  fc.assert(property, { seed: 20261219, numRuns: 200 });
});
