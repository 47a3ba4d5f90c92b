import { describe, expect, it } from '@jest/globals';
import {
  Allow,
  createValidator,
  Each,
  mapConstraints,
  Rules,
  RulesFor,
  Sensitive,
  Size,
  Valid,
  type Violation,
} from 'nestjs-method-validation/core';
import { defineConstraint } from '../index.js';

const quoting = Size({ min: 9, message: '{validatedValue}' });
const shown = (violations: Violation[]) => violations.map(({ path, message }) => `${path}: ${message}`);

class Employee {
  @Sensitive() pin: string;
  @Allow() name: string;
  @Each(Sensitive()) codes: string[];
  signIn(@Sensitive() _pin: string) {}
}
class Company {
  @Valid(() => Employee) staff: Employee[];
  @Sensitive() informer: Employee;
  @Sensitive() byToken: Map<string, Employee>;
  guest: unknown;
}
const employee = () => Object.assign(new Employee(), { pin: '1234', name: 'Al', codes: ['56'] });

describe('a sensitive value stays hidden', () => {
  it('from path rules that leave the class out', () => {
    class Holder {
      @Rules<Company>({ 'staff[].pin': quoting, 'guest.pin': quoting }) company: Company;
      @Rules<Employee>({ name: quoting, pin: quoting }) owner: Employee;
    }
    const value = { company: { staff: [{ pin: '1234' }] }, owner: employee() };
    const validator = createValidator();
    expect(shown(validator.validateSync(value, { type: Holder }))).toEqual([
      'company.staff[0].pin: ***',
      'owner.pin: ***',
      'owner.name: Al',
    ]);
    class Lobby {
      @Rules<Employee>({ pin: quoting }) guest: unknown;
    }
    expect(shown(validator.validateSync({ guest: employee() }, { type: Lobby }))).toEqual(['guest.pin: ***']);
  });

  it('from RulesFor, with all beneath it', () => {
    class Holder {
      @RulesFor(Employee, { name: quoting }) company: Company;
    }
    const company = { guest: employee(), informer: employee(), byToken: new Map([['token', employee()]]) };
    expect(shown(createValidator().validateSync({ company }, { type: Holder }))).toEqual([
      'company.guest.name: Al',
      'company.informer.name: ***',
      'company.byToken[***].name: ***',
    ]);
  });

  it('from a mapping that ignores the decorators', async () => {
    const mapping = mapConstraints(Employee, {
      ignoreDecorators: true,
      properties: { pin: quoting, name: quoting, codes: Each(quoting) },
      methods: { signIn: { parameters: [quoting] } },
    });
    const validator = createValidator({ mappings: [mapping] });
    expect(shown(validator.validateSync(employee()))).toEqual(['pin: ***', 'codes[0]: ***', 'name: Al']);
    expect(shown(await validator.validateParameters(employee(), 'signIn', ['1234']))).toEqual(['_pin: ***']);
  });

  it('from such a mapping, where a composing function or a path rule says so', () => {
    const Secret = defineConstraint({ name: 'Secret', composedOf: () => [Sensitive()] });
    class Login {
      @Secret() pin = '1234';
      @Rules<{ pin: string }>({ pin: Sensitive() }) card = { pin: '1234' };
    }
    const properties = { pin: quoting, card: Rules<{ pin: string }>({ pin: quoting }) };
    const validator = createValidator({ mappings: [mapConstraints(Login, { ignoreDecorators: true, properties })] });
    expect(shown(validator.validateSync(new Login()))).toEqual(['pin: ***', 'card.pin: ***']);
  });
});
