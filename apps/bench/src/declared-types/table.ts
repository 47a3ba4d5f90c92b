export { declaredTypes } from 'nestjs-method-validation/declared-types';
