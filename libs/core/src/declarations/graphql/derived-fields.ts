import type { Class } from '../../shared/class.js';
import type { Derivation } from '../declarations.js';
import {
  addAbstractType,
  copyFieldMiddleware,
  copyGraphqlField,
  declareGraphqlType,
  type GraphqlField,
  type GraphqlKind,
  isGraphqlType,
  readGraphqlType,
} from './store.js';

/** `InputType`, `ArgsType` or `ObjectType` of @nestjs/graphql. */
export type GraphqlTypeDecorator = (options: { isAbstract: true }) => ClassDecorator;

/** Gives a derived class the `@Field`s that it keeps of its sources. It is of their kind, unless `decorator` says another. */
export function deriveGraphqlFields(
  derived: Class,
  all: readonly Derivation[],
  decorator?: GraphqlTypeDecorator,
): void {
  const derivations = all.filter(({ source }) => isGraphqlType(source));
  const sources = derivations.map(({ source }) => source);
  if (!sources[0]) return;
  declareGraphqlType(derived, sources[0], () => {
    const types = derivations.map((derivation) => ({ ...derivation, ...readGraphqlType(derivation.source) }));
    // An object type's fields must not become input because another source is an input type.
    const suitsAll = (kind: GraphqlKind): boolean =>
      types.every(({ kinds }) => kinds.some((other) => isInput(other) === isInput(kind)));
    for (const kind of decorator ? [] : types.flatMap(({ kinds }) => kinds).filter(suitsAll))
      addAbstractType(derived, kind);

    const kept = types.flatMap(({ fields, keeps, partial }) =>
      fields.filter(({ name }) => keeps?.(name) ?? true).map((field) => ({ field, partial })),
    );
    for (const { field, partial } of kept) {
      // Where two sources have a field, it is required if either requires it.
      const strictest =
        kept.find((other) => other.field.name === field.name && !other.field.options.nullable)?.field ?? field;
      copyGraphqlField(derived, strictest, partial ? madeOptional(strictest) : {});
      copyFieldMiddleware(derived, sources, field.name);
    }
  });
  decorator?.({ isAbstract: true })(derived);
}

function isInput(kind: GraphqlKind): boolean {
  return kind === 'inputType' || kind === 'argumentType';
}

/** A default would reset the field in every update that leaves it out. */
function madeOptional({ options: { nullable } }: GraphqlField): GraphqlField['options'] {
  return { nullable: typeof nullable === 'string' ? 'itemsAndList' : true, defaultValue: undefined };
}
