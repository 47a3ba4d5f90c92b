import { Injectable } from '@nestjs/common';
import { Ordered, Positive, Validated } from 'nestjs-method-validation';

// A name at the top of a module makes esbuild rename the parameters that share it.
export function from(): void {}

@Injectable()
@Validated()
export class StaysService {
  @Ordered(['from', 'to'])
  book(@Positive() from: number, to: number): number {
    return to - from;
  }
}
