export { ValidJob } from './valid-job.js';
