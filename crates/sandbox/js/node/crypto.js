// The random numbers and the hashes of `node:crypto`, which is also the global `crypto`.

Object.assign(exports, require('studio:random'), require('studio:hash'), { webcrypto: exports });
require('studio:absent').partly(
  'crypto',
  exports,
  `createCipheriv createDecipheriv createPrivateKey createPublicKey createSign createVerify generateKeyPairSync pbkdf2
  pbkdf2Sync randomFill scrypt scryptSync sign subtle timingSafeEqual verify`,
);
