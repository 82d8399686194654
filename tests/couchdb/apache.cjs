// Finds Apache CouchDB, and runs it with all its files in one folder and only the one loopback port open.
const { spawn } = require('node:child_process');
const { existsSync, realpathSync, writeFileSync } = require('node:fs');
const { delimiter, dirname, join, resolve } = require('node:path');

const defaultsOf = (program) => join(dirname(realpathSync(program)), '../etc/default.ini');

/** The copy that `scripts/test` installs, or else an installed one. `MSTUDIO_TEST_DATABASE=pouchdb` asks for neither. */
exports.find = () => {
  if (process.env.MSTUDIO_TEST_DATABASE === 'pouchdb') return undefined;
  const target = resolve(__dirname, '../..', process.env.CARGO_TARGET_DIR ?? 'target');
  const folders = [
    join(target, 'couchdb/bin'),
    ...(process.env.PATH ?? '').split(delimiter),
    '/opt/couchdb/bin',
  ];
  const programs = folders.flatMap((folder) => [
    join(folder, '../lib/couchdb/bin/couchdb'),
    join(folder, 'couchdb'),
  ]);
  return programs.find((program) => existsSync(program) && existsSync(defaultsOf(program)));
};

/** Gives the function that stops it. This process ends when the server does. */
exports.start = (program, { folder, port, user, password }) => {
  const everybodyIsAdmin = 'authentication_handlers = {couch_httpd_auth, null_authentication_handler}';
  const settings = `
[couchdb]
single_node = true
database_dir = ${folder}/data
view_index_dir = ${folder}/data
[cluster]
q = 2
[smoosh]
state_dir = ${folder}/data
[chttpd]
bind_address = 127.0.0.1
port = ${port}
${user ? '' : everybodyIsAdmin}
[log]
writer = file
file = ${folder}/couch.log
level = error
[admins]
${user ?? 'admin'} = ${password ?? 'unused'}
`;
  writeFileSync(join(folder, 'local.ini'), settings);
  // With no -name, Erlang starts no epmd and opens no port of its own. Busy waiting would starve the tests.
  writeFileSync(join(folder, 'vm.args'), '+Bd -noinput +sbwt none +sbwtdcpu none +sbwtdio none\n');
  const env = {
    ...process.env,
    COUCHDB_INI_FILES: `${defaultsOf(program)} ${join(folder, 'local.ini')}`,
    COUCHDB_ARGS_FILE: join(folder, 'vm.args'),
    ERL_CRASH_DUMP: join(folder, 'crash.dump'),
  };
  const server = spawn(program, [], { env, stdio: 'ignore' });
  server.on('exit', () => process.exit());
  return () => server.kill('SIGKILL');
};
