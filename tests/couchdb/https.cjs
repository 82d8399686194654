// https.cjs FOLDER PORT: offers the loopback PORT over HTTPS, with a certificate for `localhost` alone.
// Writes the certificate of its own authority to FOLDER/ca.pem, prints its port, and ends when its input closes.
const { execFileSync } = require('node:child_process');
const { readFileSync } = require('node:fs');
const { connect } = require('node:net');
const { createServer } = require('node:tls');

const [folder, port] = process.argv.slice(2);
process.chdir(folder);
function certify(name, more) {
  const common = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name}`;
  execFileSync('openssl', `${common} -keyout ${name}.key -out ${name}.pem ${more}`.trim().split(' '), {
    stdio: 'pipe',
  });
}
certify('ca', '');
certify(
  'localhost',
  '-CA ca.pem -CAkey ca.key -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE',
);

const server = createServer(
  { key: readFileSync('localhost.key'), cert: readFileSync('localhost.pem') },
  (client) => {
    const database = connect(Number(port), '127.0.0.1');
    client.on('error', () => database.destroy()).pipe(database);
    database.on('error', () => client.destroy()).pipe(client);
  },
);
server.listen(0, '127.0.0.1', () => console.log(String(server.address().port)));
process.stdin.on('end', () => process.exit()).resume();
