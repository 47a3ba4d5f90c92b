import { join } from 'node:path';
import { expect, it } from '@jest/globals';
import { loadMappings } from 'nestjs-method-validation/files';
import { bound } from '../handlers/bind.js';
import { folderWith } from './scratch.js';

class User {}

function load(properties: string) {
  const content = `version: 1\nclasses:\n  User:\n    properties: ${properties}`;
  return loadMappings(join(folderWith({ 'rules.yaml': content }), 'rules.yaml'), { types: [User] });
}

it('a mapping file cleans input', () => {
  const mappings = load(`{
      email: [From: e_mail, Trim, LowerCase], site: [EmptyAs: null], nick: [EmptyAs: undefined], extra: ParseJson,
      ids: [Split, Each: IsInteger], codes: [Split: ';', Each: UpperCase] }`);
  const input = { e_mail: ' A@B', site: '', nick: '', extra: '[1]', ids: '1,2', codes: 'a;b' };
  expect({ ...bound(User, input, { mappings }) }).toStrictEqual({
    ...{ email: 'a@b', site: null, extra: [1] },
    ...{ ids: [1, 2], codes: ['A', 'B'] },
  });
});

it.each(['EmptyAs', 'EmptyAs: none', 'From', 'From: __proto__', "Split: ''", 'Trim: true'])(
  'refuses %s with its line',
  (constraint) => expect(() => load(`{ name: [${constraint}] }`)).toThrow(/rules\.yaml:4:/),
);
