// Runs a WASI program under Node: wasi-run.js PROGRAM [ARGUMENT...]
'use strict';
const fs = require('node:fs');
const { WASI } = require('node:wasi');

// A WASI program has no current directory of its own: its C library takes "a" and "/a" for the
// same path. So the current directory is the program's root, and each folder of the host's root
// is added to that, unless the current directory has an entry of the same name.
function folders() {
  const preopens = { '.': '.' };
  for (const name of fs.readdirSync('/')) {
    try {
      if (fs.existsSync(name)) continue;
      fs.opendirSync(`/${name}`).closeSync();
      preopens[`/${name}`] = `/${name}`;
    } catch {
      // It is no folder, or not one that this user may read.
    }
  }
  return preopens;
}

const args = process.argv.slice(2);
const wasi = new WASI({ version: 'preview1', args, env: process.env, preopens: folders(), returnOnExit: true });
try {
  const code = new WebAssembly.Module(fs.readFileSync(args[0]));
  process.exit(wasi.start(new WebAssembly.Instance(code, { wasi_snapshot_preview1: wasi.wasiImport })));
} catch (error) {
  fs.writeSync(2, `${args[0]}: ${error}\n`);
  // A trap is how such a program aborts.
  process.exit(error instanceof WebAssembly.RuntimeError ? 128 + 6 : 1);
}
