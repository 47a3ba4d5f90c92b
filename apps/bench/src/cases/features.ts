// Twenty lines again, each time with one feature of the constraint model, compiled and interpreted.
import {
  AnyOf,
  createValidator,
  Default,
  defineConstraint,
  groupSequence,
  IsInteger,
  IsString,
  Max,
  Min,
  NotNull,
  Pattern,
  Valid,
  type ValidateOptions,
} from 'nestjs-method-validation';
import { patterns } from '../contenders/contender.js';
import { many, order } from '../inputs.js';
import { measure, type Row } from '../measure.js';

const Sku = defineConstraint({
  name: 'Sku',
  composedOf: [IsString(), Pattern(patterns.sku)],
  reportAsSingleViolation: true,
});
const NotThirteen = defineConstraint({ name: 'NotThirteen', isValid: (quantity: number) => quantity !== 13.5 });
const InStock = defineConstraint({
  name: 'InStock',
  validatedBy: class {
    isValid(quantity: number): boolean {
      return quantity < 1000;
    }
  },
});

class Plain {
  @IsString() @Pattern(patterns.sku) sku!: string;
  @IsInteger() @Min(1) quantity!: number;
}
class Inherited extends Plain {
  @Min(0) price!: number;
}
class Grouped extends Plain {
  @Min(0, { groups: ['pricing'] }) price!: number;
}
class Composed {
  @Sku() sku!: string;
  @AnyOf([Min(1), Max(-1)]) quantity!: number;
}
class Inline extends Plain {
  @NotThirteen() price!: number;
}
class Injected extends Plain {
  @InStock() price!: number;
}
class Recursive extends Plain {
  @Valid(() => Recursive) replaces?: Recursive;
}

function orderOf(line: new () => object): new () => object {
  class Lines {
    @NotNull() @Valid(() => line) lines!: object[];
  }
  return Lines;
}

const features: Record<string, ValidateOptions> = {
  inheritance: { type: orderOf(Inherited) },
  groups: { type: orderOf(Grouped), groups: [Default, 'pricing'] },
  'a group sequence': { type: orderOf(Grouped), groups: [groupSequence(Default, 'pricing')] },
  'composition and AnyOf': { type: orderOf(Composed) },
  'an inline validator': { type: orderOf(Inline) },
  'a validator class': { type: orderOf(Injected) },
  'a recursive class': { type: orderOf(Recursive) },
};

const [compiled, interpreted] = [createValidator(), createValidator({ compile: false })];
const rows: Record<string, Row> = {};
for (const [name, options] of Object.entries(features)) {
  rows[name] = await measure(
    [
      { name: 'compiled', work: (input) => compiled.validateSync(input, options).length },
      { name: 'interpreted', work: (input) => interpreted.validateSync(input, options).length },
    ],
    many(order),
  );
}
console.log(JSON.stringify(rows));
