import type TS from 'typescript';
import { packageOf } from '../../compiler/packages.js';
import { ts } from '../../compiler/typescript.js';

/** Multer declares these as required, though each comes from one storage only. */
export function dependsOnMulterStorage(member: TS.Symbol): boolean {
  const owner = member.declarations?.[0]?.parent;
  const isFiles = !!owner && ts.isInterfaceDeclaration(owner) && owner.name.text === 'File';
  const keys = ['stream', 'destination', 'filename', 'path', 'buffer'];
  return isFiles && keys.includes(member.name) && packageOf(member) === '@types/multer';
}
