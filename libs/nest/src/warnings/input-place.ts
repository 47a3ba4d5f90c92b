import { cascades, type Class, type Element, type UnknownProperties, userClassOf } from '../../../core/src/internal.js';

/** One place in a client's input: an argument, or a property or member at any depth. */
export interface InputPlace {
  readonly element: Element;
  /** What becomes of the unknown keys of an object here. */
  readonly unknownProperties: UnknownProperties;
  /** Something other than our rules enforces its type, or is trusted to: a transport's schema, or a pipe. */
  readonly isTypedElsewhere: boolean;
  /** The class that a schema, a pipe or another library's decorator says it holds, alone or in a list. */
  readonly statedClass: Class | undefined;
}

/** The class that the place holds, if no cascade enters it and it is not a value type. */
export function uncascadedClassAt({ element, statedClass }: InputPlace): Class | undefined {
  return cascades(element) || element.valueClass ? undefined : (statedClass ?? userClassOf(element.emitted));
}
