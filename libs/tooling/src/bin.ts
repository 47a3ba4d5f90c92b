#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { runCommand } from './command/run-command.js';

// V8 optimises TypeScript's checker sooner without inlining. In a run of a few seconds, that gains more than inlining does.
setFlagsFromString('--no-turbo-inlining');

void runCommand(process.argv.slice(2), console).then((status) => (process.exitCode = status));
