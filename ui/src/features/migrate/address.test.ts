import { expect, test } from 'vitest';
import { withLogin } from './address';

test('a login with reserved characters stays apart from the host', () => {
  expect(withLogin(' http://localhost:5984/items ', 'a@b', 'p/%41@:')).toBe(
    'http://a%40b:p%2F%2541%40%3A@localhost:5984/items',
  );
});

test('a login that is in the address stays, unless another is typed', () => {
  expect(withLogin('https://a:b@localhost/items', '', '')).toBe('https://a:b@localhost/items');
});

test('what is no address is refused', () => {
  expect(() => withLogin('localhost:5984/items', '', '')).toThrow('An address looks like');
});
