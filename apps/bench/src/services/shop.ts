import { BadRequestException, Injectable, InternalServerErrorException } from '@nestjs/common';
import {
  IsInteger,
  IsString,
  Min,
  NotNull,
  Returns,
  Size,
  Valid,
  Validated,
  ValidateWith,
} from 'nestjs-method-validation';

/** A repository that answers from memory, so that only the cost around it shows. */
@Injectable()
export class Products {
  readonly ids = new Set(Array.from({ length: 500 }, (_, index) => index + 1));
}

@Injectable()
export class ProductExists {
  constructor(private readonly products: Products) {}

  async isValid(id: number): Promise<boolean> {
    return this.products.ids.has(id);
  }
}

@Injectable()
export class ProductsExist {
  constructor(private readonly products: Products) {}

  async areValid(ids: number[]): Promise<boolean[]> {
    return ids.map((id) => this.products.ids.has(id));
  }
}

class Product {
  @IsInteger() @Min(1) id!: number;
  @IsString() @Size({ min: 1, max: 60 }) name!: string;
}

class Line {
  @IsInteger() @ValidateWith(ProductsExist) product!: number;
  @IsInteger() @Min(1) quantity!: number;
}

export interface Shop {
  order(product: number, quantity: number): Promise<number>;
  cancel(product: number, quantity: number): Promise<number>;
  find(id: number): Promise<Product>;
  orderAll(lines: Line[]): Promise<number>;
}

@Injectable()
@Validated()
export class CheckedShop implements Shop {
  async order(
    @IsInteger() @ValidateWith(ProductExists) product: number,
    @IsInteger() @Min(1) quantity: number,
  ): Promise<number> {
    return product + quantity;
  }

  async cancel(@IsInteger() product: number, @IsInteger() @Min(1) quantity: number): Promise<number> {
    return product + quantity;
  }

  @Returns(NotNull(), Valid(() => Product))
  async find(id: number): Promise<Product> {
    return { id, name: 'Lamp' };
  }

  async orderAll(@NotNull() @Valid(() => Line) lines: Line[]): Promise<number> {
    return lines.length;
  }
}

@Injectable()
export class PlainShop implements Shop {
  constructor(
    private readonly one: ProductExists,
    private readonly all: ProductsExist,
  ) {}

  async order(product: number, quantity: number): Promise<number> {
    if (!Number.isInteger(product)) throw new BadRequestException('product must be an integer');
    if (!Number.isInteger(quantity) || quantity < 1) throw new BadRequestException('quantity must be at least 1');
    if (!(await this.one.isValid(product))) throw new BadRequestException('product is unknown');
    return product + quantity;
  }

  async cancel(product: number, quantity: number): Promise<number> {
    if (!Number.isInteger(product)) throw new BadRequestException('product must be an integer');
    if (!Number.isInteger(quantity) || quantity < 1) throw new BadRequestException('quantity must be at least 1');
    return product + quantity;
  }

  async find(id: number): Promise<Product> {
    const product = await this.load(id);
    const hasName = typeof product?.name === 'string' && product.name.length >= 1 && product.name.length <= 60;
    if (!hasName || !Number.isInteger(product.id) || product.id < 1) throw new InternalServerErrorException();
    return product;
  }

  async orderAll(lines: Line[]): Promise<number> {
    if (!Array.isArray(lines)) throw new BadRequestException('lines must be a list');
    for (const line of lines) {
      const isWellFormed = Number.isInteger(line?.product) && Number.isInteger(line.quantity) && line.quantity >= 1;
      if (!isWellFormed) throw new BadRequestException('a line is malformed');
    }
    const answers = await this.all.areValid(lines.map(({ product }) => product));
    if (answers.includes(false)) throw new BadRequestException('a product is unknown');
    return lines.length;
  }

  private async load(id: number): Promise<Product> {
    return { id, name: 'Lamp' };
  }
}
