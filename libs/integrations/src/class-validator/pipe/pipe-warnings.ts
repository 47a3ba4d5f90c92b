import type { ValidationPipeOptions } from '@nestjs/common';
import {
  cascadesOf,
  type Catalog,
  type Class,
  type DeclarationWarning,
  elementsOf,
  getOrCreate,
  GraphQuery,
  inspectElements,
  nameOf,
  prototypeChain,
  targetsOf,
  unique,
  userClassOf,
  warningsOf,
} from '../../../../core/src/internal.js';
import { transformerStorage } from '../transformer-metadata.js';
import { PLAIN_TO_CLASS } from '../transforms/executor.js';
import { decorationsOn, kinds } from '../validator-metadata.js';
import { outlineOf } from './class-outline.js';

const code = 'pipe-only-declaration';

/** Finds what the pipe leaves unchecked in a class and in those nested in it. Only an unusual class gets a model. */
export function pipeWarningsQuery(options: ValidationPipeOptions): GraphQuery<Class, DeclarationWarning> {
  const verdicts = new WeakMap<Class, boolean>();
  const needsModel = (type: Class, catalog: Catalog): boolean =>
    getOrCreate(verdicts, type, () => !isUsual(type, catalog));
  return new GraphQuery(
    (type, catalog) => (needsModel(type, catalog) ? warningsOfModel(type, catalog, options) : []),
    (type, catalog) => (needsModel(type, catalog) ? cascadedBy(type, catalog) : outlineOf(type).nested),
  );
}

function isUsual(type: Class, catalog: Catalog): boolean {
  const hasOtherSources = catalog.sources.options.ruleSources.length > 1;
  return !hasOtherSources && outlineOf(type).isUsual && !catalog.hasMisplacedRules(type);
}

function cascadedBy(type: Class, catalog: Catalog): Class[] {
  const targets = elementsOf(catalog.classModel(type)).flatMap(cascadesOf).flatMap(targetsOf);
  return targets.flatMap((target) => userClassOf(target) ?? []);
}

function warningsOfModel(type: Class, catalog: Catalog, options: ValidationPipeOptions): DeclarationWarning[] {
  const model = catalog.classModel(type);
  const problems = [...model.problems, ...inspectElements(catalog, elementsOf(model), 'shallow').problems];
  return [
    ...problems.map((problem) => ({ ...problem, code })),
    ...untypedNested(type, options),
    // The other warnings concern only our own checks of the class.
    ...warningsOf(catalog, [], [model]).filter((warning) => warning.code === code || warning.code === 'mapped-type'),
  ];
}

/** Warns of each `@ValidateNested` property that lacks `@Type`, although TypeScript emits its class. */
function untypedNested(type: Class, { transformOptions = {} }: ValidationPipeOptions): DeclarationWarning[] {
  if (transformOptions.enableImplicitConversion || transformOptions.targetMaps) return [];
  const decorations = prototypeChain(type).flatMap(decorationsOn);
  const keysWith = (kind: string): string[] =>
    unique(decorations.flatMap((decoration) => (decoration.type === kind ? decoration.propertyName : [])));
  return keysWith(kinds.nested).flatMap((key) => {
    const held = userClassOf(Reflect.getMetadata('design:type', type.prototype as object, key));
    const isConverted =
      transformerStorage.findTypeMetadata(type, key) ??
      transformerStorage.findTransformMetadatas(type, key, PLAIN_TO_CLASS)[0];
    if (!held || isConverted || keysWith(kinds.allow).includes(key)) return [];
    return {
      code: 'pipe-only-declaration',
      location: `${nameOf(type)}.${key}`,
      problem: `without @Type it stays a plain object, so the constraints of ${nameOf(held)} do not run`,
      remedy: `Add @Type(() => ${nameOf(held)})`,
    };
  });
}
