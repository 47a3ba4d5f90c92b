export interface Problem {
  readonly path: string;
  readonly message: string;
}

/** Every contender checks the same rules, and reports all problems with a path and a message. */
export interface Contender {
  /** A service whose method refuses bad arguments by throwing. */
  readonly stock: { reserve(sku: string, quantity: number, note: string): number };
  user(value: unknown): readonly Problem[];
  order(value: unknown): readonly Problem[];
  /** Categories that hold categories. */
  tree(value: unknown): readonly Problem[];
}

export const patterns = {
  sku: /^[A-Z]{3}-\d{4}$/,
  zip: /^\d{5}$/,
  email: /^[^\s@]+@[^\s@]+\.[^\s@]+$/,
} as const;

export const currencies = ['EUR', 'USD', 'GBP'] as const;
export const roles = ['admin', 'editor', 'viewer'] as const;

export const none: readonly Problem[] = [];
