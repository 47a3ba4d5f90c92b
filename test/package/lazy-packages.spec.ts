import { beforeAll, expect, it } from '@jest/globals';
import { checkout, minutes, run } from './workspace.js';

beforeAll(() => void run(checkout, 'npm', 'run', 'build'), 5 * minutes);

it.each([
  ['ESM', 'await import'],
  ['CommonJS', 'require'],
])(
  'loads the packages that it depends on only when they are used, as %s',
  (_, load) => {
    const script = `(async () => {
      const { Iban, createValidator } = ${load}('nestjs-method-validation');
      const loaded = () =>
        ['negotiator', 'qs', 'validator'].filter((name) =>
          Object.keys(require.cache).some((path) => path.replaceAll('\\\\', '/').includes('/node_modules/' + name + '/')));
      class Account {}
      Iban()(Account.prototype, 'iban');
      const before = loaded();
      const counts = ['DE89370400440532013000', 'DE89370400440532013001'].map(
        (iban) => createValidator().validateSync(Object.assign(new Account(), { iban })).length);
      console.log(JSON.stringify({ before, counts, after: loaded() }));
    })()`;
    const printed = run(checkout, process.execPath, '--input-type=commonjs', '--eval', script);
    expect(JSON.parse(printed)).toEqual({ before: [], counts: [0, 1], after: ['validator'] });
  },
  minutes,
);
