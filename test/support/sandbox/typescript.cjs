// Stands for the package `typescript`. One copy for each worker stays optimised from one spec file to the next.
module.exports = globalThis.sharedInWorker().require('typescript');
