import { expect, it } from '@jest/globals';
import { Email, NotBlank, Size, Valid } from '../index.js';
import type { Class } from '../shared/class.js';
import { EngineValidator } from '../validator/engine-validator.js';
import { ReachQuery } from './reach-query.js';
import { SharedInspection } from './shared-inspection.js';

class Tag {
  @NotBlank() name: string;
}

class Team {
  @Valid(() => Member) members: object[];
  @Email() size: number;
  @Size({ min: -1 }) name: string;
}

class Member {
  @Valid(() => Team) team: object;
  @Valid() tag: Tag;
}

class Invitation {
  @Valid() member: Member;
}

class Service {
  invite(@Valid() _invitation: Invitation) {}
  join(@Valid() _member: Member) {}
  tag(@Valid() _tag: Tag) {}
}

const orders: Class[][] = [
  [Tag, Member, Team, Invitation],
  [Invitation, Team, Member, Tag],
];

it.each(orders)('asks each class once, and gives each start what it alone reaches: %p first', (...starts) => {
  const { catalog } = new EngineValidator({}).engine;
  const asked: unknown[] = [];
  const query = new ReachQuery(({ type }) => (asked.push(type) && type === Team ? ['found'] : []));
  const answers = starts.map((type) => [type.name, query.beneath(catalog, catalog.rootElement(type))]);

  expect(Object.fromEntries(answers)).toEqual({ Tag: [], Member: ['found'], Team: ['found'], Invitation: ['found'] });
  expect(asked).toHaveLength(4);
});

it('finds the mistakes of a shared class for every method that reaches it, and for no other', () => {
  const { catalog } = new EngineValidator({}).engine;
  const inspection = new SharedInspection(catalog);
  const placesAt = (name: string) => {
    const { problems, warnings } = inspection.of(catalog.methodModel(Service, name));
    return [...problems, ...warnings].map(({ location }) => location);
  };

  expect(['tag', 'join', 'invite'].map(placesAt)).toEqual([[], ['Team.name', 'Team.size'], ['Team.name', 'Team.size']]);
  expect([Tag, Member].map(inspection.isSoundTarget)).toEqual([true, false]);
});
