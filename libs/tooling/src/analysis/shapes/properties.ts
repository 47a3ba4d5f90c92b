import type TS from 'typescript';
import { ts } from '../../compiler/typescript.js';
import type { Libraries } from '../libraries/libraries.js';
import { isMongooseKey, isMongooseMember } from '../libraries/mongoose.js';
import { dependsOnMulterStorage } from '../libraries/multer.js';
import {
  hasInitializer,
  hasSymbolKey,
  isBehaviour,
  isMethod,
  isNonPublicMember,
  memberDeclarationsOf,
} from '../members.js';
import { declaredTypesOf, type Slot, slotOf } from '../slot.js';

export interface TypeProperty {
  readonly key: string;
  readonly slot: Slot;
  /** The class gives the property a value if the input has none. */
  readonly hasDefault: boolean;
  /** A mapped type has given it a `?` that its declaration lacks. */
  readonly isMadeOptional: boolean;
  readonly declarations: readonly TS.Declaration[];
  readonly owner: TS.Type;
  /** A library declares the property, or the mapped type that it belongs to. */
  readonly isFromLibrary: boolean;
}

/** The public properties that hold data. `lineage` has the declarations of a class, and is empty for any other type. */
export function typePropertiesOf(
  checker: TS.TypeChecker,
  libraries: Libraries,
  type: TS.Type,
  lineage: readonly TS.ClassLikeDeclaration[],
): TypeProperty[] {
  const members = type.getProperties();
  const isDocument = members.some(isMongooseMember);
  const isMapped = ((type as TS.ObjectType).objectFlags & ts.ObjectFlags.Mapped) !== 0;
  const isMappedByLibrary = isMapped && libraries.declare(type.getSymbol()?.declarations);
  const properties = members
    .filter((member) => !isDocument || isMongooseKey(member) || !(isMongooseMember(member) || isMethod(member)))
    .filter((member) => !hasSymbolKey(member) && !isNonPublicMember(member) && !isBehaviour(checker, member))
    .map((member) => {
      const declarations = memberDeclarationsOf(member, lineage);
      const isOptional =
        (member.flags & ts.SymbolFlags.Optional) !== 0 ||
        (isDocument && isMongooseKey(member)) ||
        dependsOnMulterStorage(member);
      const isMadeOptional = isOptional && !declarations.some((node) => (node as TS.PropertyDeclaration).questionToken);
      const slot = slotOf(checker, declaredTypesOf(checker, member), isOptional);
      const hasDefault = lineage.length > 0 && declarations.some(hasInitializer);
      const isFromLibrary = isMappedByLibrary || libraries.declare(declarations);
      return { key: member.name, slot, hasDefault, isMadeOptional, declarations, owner: type, isFromLibrary };
    });
  // Inherited properties go first, since violations come in this order. The checker lists them last.
  const depthOf = ({ declarations }: TypeProperty): number => {
    const levels = declarations.map((declaration) =>
      lineage.findIndex((link) => link === ts.findAncestor(declaration, ts.isClassLike)),
    );
    return levels.includes(-1) ? lineage.length : Math.max(0, ...levels);
  };
  return lineage.length > 0 ? properties.sort((first, second) => depthOf(second) - depthOf(first)) : properties;
}

/** The index signatures of a type, as one property. */
export function otherKeysProperty(
  libraries: Libraries,
  owner: TS.Type,
  slot: Slot,
  declarations: readonly TS.Declaration[],
): TypeProperty {
  const isFromLibrary = libraries.declare(declarations.length > 0 ? declarations : owner.getSymbol()?.declarations);
  return { key: '[key]', slot, hasDefault: false, isMadeOptional: false, declarations, owner, isFromLibrary };
}
