import {
  Allow,
  AnyOf,
  type Constraint,
  type ConstraintOptions,
  ConvertGroup,
  Each,
  EmptyAs,
  From,
  IsArray,
  IsBoolean,
  IsDate,
  IsInteger,
  IsNumber,
  IsObject,
  IsString,
  Keys,
  LowerCase,
  Not,
  ParseJson,
  Sensitive,
  Split,
  Trim,
  UpperCase,
  Valid,
  type ValidOptions,
} from '../../../core/src/index.js';
import type { DocumentNode } from './document.js';
import type { WrittenUse, Vocabulary } from './use.js';

type Reader = (use: WrittenUse, vocabulary: Vocabulary) => Constraint;

function typeReader(factory: typeof IsString): Reader {
  return (use) => {
    const { attributes, options } = use.read(['optional']);
    return factory({ ...options, optional: attributes.get('optional')?.oneOf([true, false]) });
  };
}

function markerReader(factory: () => Constraint): Reader {
  return ({ name, argument }) => argument?.refuse(`${name} takes no attributes`, 'Write its name alone') ?? factory();
}

/** The inner constraints follow the name directly, or are under `constraints` beside the common options. */
function nested(use: WrittenUse): { items: DocumentNode[]; options: ConstraintOptions } {
  const { argument } = use;
  const isDirect = argument && !(argument.isObject && argument.members().has('constraints'));
  const long = isDirect ? undefined : use.read(['constraints']);
  const items = (isDirect ? argument : use.require(long?.attributes, 'constraints')).oneOrMore();
  if (items.length === 0) use.entry.refuse(`${use.name} lists no constraint`, 'List at least one');
  return { items, options: long?.options ?? {} };
}

function containerReader(factory: typeof Each): Reader {
  return (use, vocabulary) => {
    const { items, options } = nested(use);
    return factory(...items.map((item) => vocabulary.constraint(item)), options);
  };
}

const readAnyOf: Reader = (use, vocabulary) => {
  const { items, options } = nested(use);
  return AnyOf(
    items.map((item) => vocabulary.constraints(item)),
    options,
  );
};

const readNot: Reader = (use, vocabulary) => {
  const {
    items: [only, second],
    options,
  } = nested(use);
  second?.refuse('Not takes one constraint', 'Give each its own Not');
  return Not(vocabulary.constraint(only as DocumentNode), options);
};

const readValid: Reader = (use, vocabulary) => {
  const { attributes, options } = use.read(['type', 'partial', 'unknownProperties', 'discriminator'], 'type');
  const [typeName, discriminator] = [attributes.get('type'), attributes.get('discriminator')];
  const type = typeName && vocabulary.type(typeName);
  const all: ValidOptions & ConstraintOptions = {
    ...options,
    partial: attributes.get('partial')?.oneOf([true, false, 'deep']),
    unknownProperties: attributes.get('unknownProperties')?.oneOf(['keep', 'reject', 'strip']),
    discriminator: discriminator && readDiscriminator(discriminator, use, vocabulary),
  };
  return type ? Valid(() => type, all) : Valid(all);
};

function readDiscriminator(
  entry: DocumentNode,
  use: WrittenUse,
  vocabulary: Vocabulary,
): ValidOptions['discriminator'] {
  const members = entry.members(['property', 'types']);
  const variants = [...use.require(members, 'types').members()];
  return {
    property: use.require(members, 'property').text(),
    types: Object.fromEntries(variants.map(([tag, name]) => [tag, vocabulary.type(name)])),
  };
}

const readConvertGroup: Reader = (use, vocabulary) => {
  const members = use.argument?.members(['from', 'to']);
  return ConvertGroup(vocabulary.group(use.require(members, 'from')), vocabulary.group(use.require(members, 'to')));
};

/** A bare `EmptyAs` is refused, since a file cannot tell it from a forgotten value. */
const readEmptyAs: Reader = ({ entry, argument }) => {
  if (!entry.isObject) entry.refuse('EmptyAs needs a value', 'Write EmptyAs: null, or EmptyAs: undefined');
  return EmptyAs(argument?.oneOf(['undefined']) ? undefined : null);
};

const readFrom: Reader = ({ entry, argument }) =>
  From(argument?.text() ?? entry.refuse('From needs a key', 'Write From: the_key'));

/** The built-ins that are not made from a definition, or whose arguments are classes and other constraints. */
export const structureReaders: ReadonlyMap<string, Reader> = new Map(
  Object.entries({
    IsString: typeReader(IsString),
    IsNumber: typeReader(IsNumber),
    IsInteger: typeReader(IsInteger),
    IsBoolean: typeReader(IsBoolean),
    IsDate: typeReader(IsDate),
    IsArray: typeReader(IsArray),
    IsObject: typeReader(IsObject),
    Allow: markerReader(Allow),
    Sensitive: markerReader(Sensitive),
    Each: containerReader(Each),
    Keys: containerReader(Keys),
    AnyOf: readAnyOf,
    Not: readNot,
    Valid: readValid,
    ConvertGroup: readConvertGroup,
    Trim: markerReader(Trim),
    LowerCase: markerReader(LowerCase),
    UpperCase: markerReader(UpperCase),
    ParseJson: markerReader(ParseJson),
    Split: ({ argument }: WrittenUse) => Split(argument?.text()),
    EmptyAs: readEmptyAs,
    From: readFrom,
  }),
);
