// `node:url`.

const { partly } = require('studio:absent');
const { URL, URLSearchParams } = require('studio:url');

function fileURLToPath(input) {
  const url = new URL(input);
  if (url.protocol !== 'file:' || url.host !== '') throw new TypeError('The URL must be of scheme file');
  return decodeURIComponent(url.pathname);
}

function pathToFileURL(path) {
  const url = new URL('file:///');
  const absolute = require('node:path').resolve(path);
  url.pathname = (path.endsWith('/') && absolute !== '/' ? `${absolute}/` : absolute).replaceAll('%', '%25');
  return url;
}

module.exports = partly(
  'url',
  { URL, URLSearchParams, fileURLToPath, pathToFileURL, ...require('studio:legacy-url') },
  'domainToASCII domainToUnicode resolve urlToHttpOptions',
);
