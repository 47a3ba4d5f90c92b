// Times the order before and after 2,000 other classes are declared and used, each time beside the hand-written check.
import { createValidator } from 'nestjs-method-validation';
import { handWritten } from '../contenders/hand-written.js';
import { Order } from '../contenders/our-dtos.js';
import { generateClasses } from '../generated-classes.js';
import { many, order } from '../inputs.js';
import { measure, type Row } from '../measure.js';

const validator = createValidator();
const inputs = many(order);

function timeAmong(otherClasses: number): Promise<Row> {
  for (const type of generateClasses(otherClasses)) validator.validateSync({ name: 'a', size: 1 }, { type });
  return measure(
    [
      { name: 'hand-written', work: (input) => handWritten.order(input).length },
      { name: 'ours', work: (input) => validator.validateSync(input, { type: Order }).length },
    ],
    inputs,
  );
}

console.log(JSON.stringify(await timeAmong(Number(process.argv[2]))));
