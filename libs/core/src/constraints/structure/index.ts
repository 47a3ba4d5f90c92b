export { type ContainerConstraintFactory, Each, Keys } from './containers.js';
export { DefaultGroupSequence, Named, Returns } from './decorators.js';
export { type DerivedClass, Mixin, OmitOf, PartialOf, PickOf } from './derived-classes.js';
export { AnyOf, Not } from './logic.js';
export { Allow, Sensitive } from './markers.js';
export { type PathRules, type RulePath, Rules, RulesFor } from './rules.js';
export { IsArray, IsBoolean, IsDate, IsInteger, IsNumber, IsObject, IsString, type TypeOptions } from './types.js';
export { ConvertGroup, Valid, type ValidOptions } from './valid.js';
export { ValidateWith, ValidatorFor } from './validators.js';
