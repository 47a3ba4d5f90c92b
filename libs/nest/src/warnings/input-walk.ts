import {
  addNew,
  type CascadeNode,
  type Class,
  type ClassModel,
  type Element,
  emittedMetadata,
  type Engine,
  followCascade,
  getOrCreate,
  isTypeLost,
  levelsOf,
  looksLikeDto,
  nameOf,
  NestedWork,
  resolveElement,
  shapeOf,
  type UnknownProperties,
  userClassOf,
} from '../../../core/src/internal.js';
import { graphqlFieldTypeOf } from '../nest-internals/graphql-fields.js';
import { graphqlTypeOf } from '../nest-internals/handler-metadata.js';
import { ownPipesOf } from '../nest-internals/own-pipes.js';
import { apiPropertiesOf } from '../nest-internals/swagger-metadata.js';
import { argumentsOf, type HandlerArgument, type AuditedHandler } from './audited-handler.js';
import { type InputPlace, uncascadedClassAt } from './input-place.js';

interface WalkScope {
  readonly unknownProperties: UnknownProperties;
  readonly isGraphql: boolean;
}

/** Lists the places in the input of handlers. A class is entered once, however many handlers take it. */
export class InputWalk {
  readonly places: InputPlace[] = [];
  private readonly nested = new NestedWork();
  private readonly entered = new Map<ClassModel, Set<string>>();

  constructor(private readonly engine: Engine) {}

  addHandler(audited: AuditedHandler): void {
    for (const input of argumentsOf(audited, this.engine)) this.addArgument(audited, input);
  }

  /** For input that no parameter decorator of Nest's describes. */
  addElement(element: Element): void {
    const unknownProperties = this.engine.options.unknownProperties.input;
    this.add({ element, isTypedElsewhere: false, statedClass: undefined }, { unknownProperties, isGraphql: false });
  }

  private addArgument(audited: AuditedHandler, { argument, element, transport }: HandlerArgument): void {
    const { index, name, isText, hasSchema } = argument;
    const pipes = ownPipesOf(audited.type, audited.found.name, index);
    const isNamed = name !== undefined;
    // What a custom pipe makes of one value, such as the entity of an id, is skipped, since it is not the client's.
    if (hasSchema || (isNamed && pipes.hasCustom && (isText || userClassOf(element.emitted)))) return;

    const isGraphql = transport.handlerKind === 'resolver' && !argument.isReference;
    const graphqlType = isGraphql ? graphqlTypeOf(audited.type, audited.found.name, index) : undefined;
    const isTypedElsewhere =
      pipes.fixType ||
      graphqlType !== undefined ||
      (isGraphql && isNamed && element.emitted === Object) ||
      (argument.in === 'header' && !isNamed && element.emitted === Object) ||
      (isText && isNamed && !audited.method.binds);
    const statedClass = userClassOf(graphqlType ?? pipes.items);
    const unknownProperties = this.engine.options.unknownProperties.input;
    this.add({ element, isTypedElsewhere, statedClass }, { unknownProperties, isGraphql });
  }

  private add(found: Omit<InputPlace, 'unknownProperties'>, scope: WalkScope): void {
    // A GraphQL schema refuses unknown keys itself.
    const place: InputPlace = { ...found, unknownProperties: scope.isGraphql ? 'keep' : scope.unknownProperties };
    const { element } = place;
    if (!element.allowed) this.places.push(place);
    this.descend(element, place.isTypedElsewhere, scope);
    const type = element.allowed ? undefined : uncascadedClassAt(place);
    if (type && looksLikeDto(type) && !this.engine.catalog.hasRules(type)) {
      this.enter(this.engine.catalog.classModel(type), { ...scope, unknownProperties: 'keep' }, undefined);
    }
  }

  private descend(element: Element, isTypedElsewhere: boolean, scope: WalkScope): void {
    const isValid = element.nodes.some((node) => node.kind === 'cascade' && node.classRules);
    for (const node of element.nodes) {
      // Path rules that stand beside a `@Valid` know only a part of each property.
      if (node.kind === 'cascade' && (node.classRules || !isValid)) this.follow(node, scope);
      if (node.kind === 'logic') for (const branch of node.branches) this.descend(branch, isTypedElsewhere, scope);
      // A member whose type is lost is skipped, since the warning is given for its container.
      if (node.kind === 'container' && !isTypeLost(node.member)) {
        this.add({ element: node.member, isTypedElsewhere, statedClass: undefined }, scope);
      }
    }
  }

  private follow(node: CascadeNode, scope: WalkScope): void {
    const { settings, targets, tagProperty } = followCascade(this.engine.catalog, node, { ...scope, partial: false });
    const beneath = { ...scope, unknownProperties: settings.unknownProperties };
    for (const target of targets) this.nested.run(() => this.enter(target.model(), beneath, tagProperty));
  }

  private enter(model: ClassModel, scope: WalkScope, tagProperty: string | undefined): void {
    const scopes = getOrCreate(this.entered, model, () => new Set());
    if (!addNew(scopes, `${scope.unknownProperties} ${scope.isGraphql}`)) return;
    const { type, properties } = model;
    const schemaTypeOf = (key: string): unknown =>
      type && scope.isGraphql ? graphqlFieldTypeOf(type, key) : undefined;

    for (const { key, element, getter } of properties.values()) {
      // A property with no declarations is skipped. It may be known only as a field of a cross-field rule.
      if (getter || key === tagProperty || element.uses.length + element.nodes.length === 0) continue;
      const stated = schemaTypeOf(key);
      this.add({ element, isTypedElsewhere: stated !== undefined, statedClass: userClassOf(stated) }, scope);
    }
    // Under the other settings, a property that no rule names does not get in.
    if (!type || scope.unknownProperties !== 'keep') return;
    const documented = new Map(apiPropertiesOf(type.prototype as object));
    for (const key of new Set([...shapeOf(type).fields, ...documented.keys()])) {
      if (properties.has(key)) continue;
      const emitted = emittedMetadata(levelsOf(type), 'design:type', key);
      const statedClass = userClassOf(schemaTypeOf(key) ?? classIn(documented.get(key)?.type)) ?? userClassOf(emitted);
      if (!statedClass) continue;
      const element = resolveElement({ location: () => `${nameOf(type)}.${key}`, holds: 'value', uses: [] });
      this.add({ element, isTypedElsewhere: true, statedClass }, scope);
    }
  }
}

/** `@ApiProperty` takes `Item`, `[Item]` or a function that gives either. */
function classIn(type: unknown): Class | undefined {
  const isLazy = typeof type === 'function' && type.name === 'type';
  return userClassOf([isLazy ? (type as () => unknown)() : type].flat(Infinity)[0]);
}
