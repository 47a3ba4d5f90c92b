// Tells the part of an intersection that only brands a type, as in `Order & { __brand: 'Paid' }`, from data.
import type TS from 'typescript';
import { ts } from '../../compiler/typescript.js';
import { hasSymbolKey, isCallable } from '../members.js';

const likeBrand = /^_+(brand|tag|type|flavou?r)/i;
const surelyBrand = /^(__(?!typename$)|_(brand|tag|type|flavou?r)_*$)/i;

/** Whether all the keys of a type are named like a brand. */
export function looksLikeBrand(checker: TS.TypeChecker, part: TS.Type): boolean {
  return (
    checker.getIndexInfosOfType(part).length === 0 &&
    part.getProperties().every((member) => hasSymbolKey(member) || likeBrand.test(member.name))
  );
}

/** Whether a property of such a type is data after all, as `_tags: string[]` and GraphQL's `__typename` are. */
export function isDataInBrand(checker: TS.TypeChecker, member: TS.Symbol): boolean {
  if (hasSymbolKey(member) || surelyBrand.test(member.name)) return false;
  if (member.name === '__typename') return true;
  const { Unit, Never, Void, ESSymbolLike, Any, Unknown } = ts.TypeFlags;
  const type = checker.getTypeOfSymbol(member);
  return ![type, checker.getNonNullableType(type)].some(
    (one) => one.flags & (Unit | Never | Void | ESSymbolLike | Any | Unknown) || isCallable(one),
  );
}
