import { type Contender, none, patterns, type Problem } from './contender.js';

type Fields = Record<string, unknown>;

const { sku: skuPattern, zip: zipPattern, email: emailPattern } = patterns;

function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isText(value: unknown, min: number, max: number): boolean {
  return typeof value === 'string' && value.length >= min && value.length <= max;
}

function isWhole(value: unknown, min: number, max: number): boolean {
  return Number.isInteger(value) && (value as number) >= min && (value as number) <= max;
}

class Stock {
  reserve(sku: string, quantity: number, note: string): number {
    if (typeof sku !== 'string' || !skuPattern.test(sku)) throw new Error('sku is malformed');
    if (!isWhole(quantity, 1, 1000)) throw new Error('quantity must be from 1 to 1000');
    if (!isText(note, 1, 100)) throw new Error('note must have 1 to 100 characters');
    return quantity;
  }
}

function user(value: unknown): Problem[] {
  if (!isFields(value)) return [{ path: '', message: 'must be an object' }];
  const problems: Problem[] = [];
  const { id, name, email, age, role, active, score, bio } = value;
  if (!isWhole(id, 1, Infinity)) problems.push({ path: 'id', message: 'must be a positive integer' });
  if (!isText(name, 1, 60)) problems.push({ path: 'name', message: 'must have 1 to 60 characters' });
  if (typeof email !== 'string' || !emailPattern.test(email)) problems.push({ path: 'email', message: 'is malformed' });
  if (!isWhole(age, 0, 150)) problems.push({ path: 'age', message: 'must be from 0 to 150' });
  if (role !== 'admin' && role !== 'editor' && role !== 'viewer')
    problems.push({ path: 'role', message: 'is unknown' });
  if (typeof active !== 'boolean') problems.push({ path: 'active', message: 'must be a boolean' });
  if (typeof score !== 'number' || !(score >= 0 && score <= 100))
    problems.push({ path: 'score', message: 'must be from 0 to 100' });
  if (!isText(bio, 0, 500)) problems.push({ path: 'bio', message: 'must have at most 500 characters' });
  return problems;
}

function order(value: unknown): Problem[] {
  if (!isFields(value)) return [{ path: '', message: 'must be an object' }];
  const problems: Problem[] = [];
  const { id, currency, customer, address, lines } = value;
  if (!isWhole(id, 1, Infinity)) problems.push({ path: 'id', message: 'must be a positive integer' });
  if (currency !== 'EUR' && currency !== 'USD' && currency !== 'GBP')
    problems.push({ path: 'currency', message: 'is unknown' });
  if (!isFields(customer)) {
    problems.push({ path: 'customer', message: 'must be an object' });
  } else {
    const { name, email } = customer;
    if (!isText(name, 1, 60)) problems.push({ path: 'customer.name', message: 'must have 1 to 60 characters' });
    if (typeof email !== 'string' || !emailPattern.test(email))
      problems.push({ path: 'customer.email', message: 'is malformed' });
  }
  if (!isFields(address)) {
    problems.push({ path: 'address', message: 'must be an object' });
  } else {
    const { street, city, zip } = address;
    if (!isText(street, 1, 100)) problems.push({ path: 'address.street', message: 'must have 1 to 100 characters' });
    if (!isText(city, 1, 60)) problems.push({ path: 'address.city', message: 'must have 1 to 60 characters' });
    if (typeof zip !== 'string' || !zipPattern.test(zip))
      problems.push({ path: 'address.zip', message: 'is malformed' });
  }
  if (!Array.isArray(lines) || lines.length < 1) {
    problems.push({ path: 'lines', message: 'must be a list of at least one line' });
    return problems;
  }
  for (let index = 0; index < lines.length; index++) {
    const line: unknown = lines[index];
    if (!isFields(line)) {
      problems.push({ path: `lines[${index}]`, message: 'must be an object' });
      continue;
    }
    const { sku, quantity, price } = line;
    if (typeof sku !== 'string' || !skuPattern.test(sku))
      problems.push({ path: `lines[${index}].sku`, message: 'is malformed' });
    if (!isWhole(quantity, 1, 1000))
      problems.push({ path: `lines[${index}].quantity`, message: 'must be from 1 to 1000' });
    if (!Number.isFinite(price) || (price as number) < 0)
      problems.push({ path: `lines[${index}].price`, message: 'must be 0 or more' });
  }
  return problems;
}

/** Builds paths on the way back up, so that a valid tree costs none. */
function tree(value: unknown): readonly Problem[] {
  if (!isFields(value)) return [{ path: '', message: 'must be an object' }];
  let problems = none;
  const { id, name, children } = value;
  if (!isWhole(id, 1, Infinity)) problems = [...problems, { path: '.id', message: 'must be a positive integer' }];
  if (!isText(name, 1, 60)) problems = [...problems, { path: '.name', message: 'must have 1 to 60 characters' }];
  if (!Array.isArray(children)) return [...problems, { path: '.children', message: 'must be a list' }];
  for (let index = 0; index < children.length; index++) {
    const inner = tree(children[index]);
    if (inner !== none) problems = [...problems, ...beneath(`.children[${index}]`, inner)];
  }
  return problems;
}

function beneath(prefix: string, problems: readonly Problem[]): Problem[] {
  return problems.map(({ path, message }) => ({ path: prefix + path, message }));
}

export const handWritten: Contender = { stock: new Stock(), user, order, tree };
