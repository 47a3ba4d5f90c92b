// The build replaces this file's output with the project's types. Commit it, and never edit it.
export { declaredTypes } from 'nestjs-method-validation/declared-types';
