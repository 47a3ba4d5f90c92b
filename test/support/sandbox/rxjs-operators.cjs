// Stands for `rxjs/operators`, which the bundle of rxjs has as a member.
module.exports = require('rxjs').operators;
