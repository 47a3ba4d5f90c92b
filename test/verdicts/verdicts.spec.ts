import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, it } from '@jest/globals';
import * as library from 'nestjs-method-validation/core';
import { byRelease, type Correction, sinceLatestRelease } from './corrections.js';
import { type Change, changesBetween, type Verdicts, verdictsOf } from './matrix.js';

const folder = new URL('released/', import.meta.url);
const releases = Object.keys(byRelease);

const recorded = (release: string): Verdicts =>
  JSON.parse(gunzipSync(readFileSync(new URL(`${release}.json.gz`, folder))).toString());

/** The changes that no correction covers, a line for each rule and pair of verdicts, and the counts that are wrong. */
function objectionsTo(changes: Change[], corrections: Correction[]): string[] {
  const counts = corrections.map(() => 0);
  const unexplained = new Map<string, Change[]>();
  for (const change of changes) {
    const index = corrections.findIndex(({ covers }) => covers(change));
    const kind = `${change.rule}: "${change.before}" became "${change.after}"`;
    if (index >= 0) counts[index]++;
    else if (unexplained.has(kind)) unexplained.get(kind)!.push(change);
    else unexplained.set(kind, [change]);
  }
  return [
    ...[...unexplained].map(
      ([kind, [{ type, way, value }, ...others]]) => `${kind} for ${value} (${type}, ${way}) and ${others.length} more`,
    ),
    ...corrections.flatMap(({ reason, cells }, index) =>
      cells === counts[index] ? [] : `${counts[index]} cells, not ${cells}: ${reason}`,
    ),
  ];
}

it('has a list of corrections for each recorded release', () => {
  expect(readdirSync(folder).sort()).toEqual(releases.map((release) => `${release}.json.gz`).sort());
});

it.each(releases.slice(1))('explains each verdict that release %s changed', (release) => {
  const previous = releases[releases.indexOf(release) - 1];
  expect(objectionsTo(changesBetween(recorded(previous), recorded(release)), byRelease[release])).toEqual([]);
});

it(
  'gives the verdicts of the latest release, but for the listed corrections',
  () => {
    const changes = changesBetween(recorded(releases.at(-1)!), verdictsOf(library));
    expect(objectionsTo(changes, sinceLatestRelease)).toEqual([]);
  },
  5 * 60_000,
);

describe('the guard', () => {
  const earlier = { values: ['0', '1'], rows: { 'Min | Number | json': ['refused: field Min', 'accepted'] } };
  const later = { values: ['2', '1', '0'], rows: { 'Min | Number | json': ['accepted', 'accepted', 'accepted'] } };
  const correction = { reason: 'A reason.', covers: ({ value }: Change) => value === '0', cells: 1 };

  it('reports a changed verdict, unless a correction covers it', () => {
    expect(objectionsTo(changesBetween(earlier, later), [])).toEqual([
      'Min: "refused: field Min" became "accepted" for 0 (Number, json) and 0 more',
    ]);
    expect(objectionsTo(changesBetween(earlier, later), [correction])).toEqual([]);
  });

  it('reports a correction that covers another number of cells', () => {
    expect(objectionsTo([], [correction])).toEqual(['0 cells, not 1: A reason.']);
  });

  it('reports a row that is gone', () => {
    expect(changesBetween(earlier, { ...earlier, rows: {} }).map(({ after }) => after)).toEqual(['missing', 'missing']);
  });
});
