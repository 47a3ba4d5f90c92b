import { beforeAll, describe, expect, it } from '@jest/globals';
import { defaultParameterNameProvider } from 'nestjs-method-validation';
import { loadSources } from '../support/declared-types.js';
import { refusals, start, validatorWith } from './support.js';
import { Unlisted } from './unlisted.service.js';

/** A bundler renames each parameter that has a `$` here, and leaves the strings alone. */
const source = `
  import { mapConstraints, Named, Ordered, Positive, Validated } from 'nestjs-method-validation';

  @Validated() export class Stays {
    @Ordered(['from', 'to']) book(from$: number, to$: number) {}
    named(@Named('id') @Positive() key$: number, @Positive() { length }: any, @Positive() last$: number) {}
    mapped(this: Stays, nights$: number) {}
  }
  class Hidden { find(@Positive() id$: number) {} count(@Positive() limit$: number) {} }
  @Validated() export class Middle extends Hidden {}
  @Validated() export class Rooms extends Middle { override find(room$: number) {} }
  export class Plain { pay(@Positive() cents$: number) {} }
  @Validated() export abstract class Payments { abstract charge(amount: number): void }
  export class Cards implements Payments { charge(cents$: number) {} }
  export const mappings = [
    mapConstraints(Stays, { methods: { mapped: { parameters: [Positive()] } } }),
    mapConstraints(Payments, { methods: { charge: { parameters: [Positive()] } } }),
  ];
`;

describe('parameters that a bundler has renamed', () => {
  let written;
  beforeAll(async () => void (written = (await loadSources(source.replaceAll('$', ''))).declaredTypes));

  async function bundled() {
    const loaded: any = await loadSources(source.replaceAll('$', '3'));
    const classes = written.classes.map((entry) => ({ ...entry, load: async () => loaded[entry.name] }));
    return { ...loaded, declaredTypes: { ...written, classes } };
  }

  it('have their written names in paths and cross-field rules', async () => {
    const { declaredTypes, mappings, Stays, Rooms, Plain, Payments, Cards } = await bundled();
    const providers = [Stays, Rooms, { provide: Payments, useClass: Cards }];
    const module = await start({ declaredTypes, mappings }, { providers });
    const [stays, rooms, payments] = [Stays, Rooms, Payments].map((type) => module.get(type));

    expect(await refusals(() => stays.book(2, 1))).toEqual(['to:Ordered']);
    expect(await refusals(() => stays.named(0, 0, 0))).toEqual(
      ['id', 'arg1', 'last'].map((name) => `${name}:Positive`),
    );
    expect(await refusals(() => stays.mapped(0))).toEqual(['nights:Positive']);
    expect(await refusals(() => rooms.find(0))).toEqual(['id:Positive']);
    expect(await refusals(() => rooms.count(0))).toEqual(['limit:Positive']);
    expect(await refusals(() => payments.charge(0))).toEqual(['cents:Positive']);
    const violations = await (await validatorWith(declaredTypes)).validateParameters(new Plain(), 'pay', [0]);
    expect(violations.map(({ path }) => path)).toEqual(['cents']);
  });

  it("are named by the user's provider, which gets the written names from the default one", async () => {
    const { declaredTypes, Stays } = await bundled();
    const getParameterNames = (method, context) =>
      defaultParameterNameProvider.getParameterNames(method, context).map((name) => name.toUpperCase());
    const module = await start({ declaredTypes, parameterNameProvider: { getParameterNames } }, { providers: [Stays] });
    expect(await refusals(() => module.get(Stays).book(2, 1))).toEqual(['TO:Ordered']);
  });

  it('do not make a class count as one whose types were read', async () => {
    const plain = written.classes.find(({ name }) => name === 'Plain');
    const declaredTypes = { ...written, classes: [{ ...plain, load: async () => Unlisted }] };
    await expect(start({ declaredTypes }, { providers: [Unlisted] })).rejects.toThrow('missing-types');
  });
});
