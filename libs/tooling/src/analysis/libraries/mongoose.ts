import type TS from 'typescript';
import { packageOf } from '../../compiler/packages.js';
import { declaringClassOf } from '../members.js';

const documentClasses = /^(Document|Subdocument|ArraySubdocument)$/;

export function isMongooseDocument(symbol: TS.Symbol | undefined): boolean {
  return !!symbol && documentClasses.test(symbol.name) && packageOf(symbol) === 'mongoose';
}

const builtIns = new Map(
  Object.entries({ Array: 'array', DocumentArray: 'array', Map: 'map', NativeDate: 'date' } as const),
);

/**
 * Mongoose declares its own classes for arrays, maps and dates, but a document holds ordinary ones, or proxies of them.
 */
export function mongooseBuiltInOf(symbol: TS.Symbol | undefined): 'array' | 'map' | 'date' | undefined {
  return symbol && builtIns.has(symbol.name) && packageOf(symbol) === 'mongoose'
    ? builtIns.get(symbol.name)
    : undefined;
}

/** A member that Mongoose gives to every document, such as `save` or `$locals`. */
export function isMongooseMember(member: TS.Symbol): boolean {
  const { declarations = [] } = member;
  const isOfDocument = (node: TS.Declaration): boolean =>
    documentClasses.test(declaringClassOf(node)?.name?.text ?? '');
  return declarations.length > 0 && declarations.every(isOfDocument) && packageOf(member) === 'mongoose';
}

/** The keys that Mongoose adds to a document's data. Input and unsaved documents lack them. */
export function isMongooseKey(member: TS.Symbol): boolean {
  return ['_id', 'id', '__v'].includes(member.name) && packageOf(member) === 'mongoose';
}
