// A database's address, as the user types it and as the back end takes it.

export const isAddress = (text: string) => /^https?:\/\//i.test(text.trim());

/** A password may hold `@`, `/` or `%`, which would otherwise end it early or be read as an escape. */
export function withLogin(address: string, user: string, password: string) {
  if (!isAddress(address) || !URL.canParse(address.trim())) {
    throw new Error('An address looks like https://server:5984/items. Check it for slips.');
  }
  const url = new URL(address.trim());
  if (user.trim()) url.username = encodeURIComponent(user.trim());
  if (password) url.password = encodeURIComponent(password);
  return url.href;
}
