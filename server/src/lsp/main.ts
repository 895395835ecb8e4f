import { setFlagsFromString } from 'node:v8';
import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import { nodeHost } from '../workspace/machine/node-host';
import { startServer } from './server';

// With memory to spare, V8 lets garbage grow to several times the live heap. An editor's helper must not.
setFlagsFromString('--heap-growing-percent=10');

// The library takes the transport from the command line. With none named, it is standard input and output.
if (!process.argv.some((argument) => /^--(?:node-ipc|stdio|socket|pipe)\b/.test(argument)))
  process.argv.push('--stdio');

startServer(createConnection(ProposedFeatures.all), nodeHost());
