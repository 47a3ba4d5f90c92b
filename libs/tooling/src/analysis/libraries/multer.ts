import type TS from 'typescript';
import { packageOf } from '../../compiler/packages.js';
import { ts } from '../../compiler/typescript.js';

/** Whether only one of Multer's storages sets this property of a file. Multer declares all of them as required. */
export function dependsOnMulterStorage(member: TS.Symbol): boolean {
  const owner = member.declarations?.[0]?.parent;
  const isOfFile = !!owner && ts.isInterfaceDeclaration(owner) && owner.name.text === 'File';
  const keys = ['stream', 'destination', 'filename', 'path', 'buffer'];
  return isOfFile && keys.includes(member.name) && packageOf(member) === '@types/multer';
}
