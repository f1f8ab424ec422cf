// What every dump in this folder was made from. The secrets are for these tests alone.
export const SECRET_KEY = "a key that only the tests use";
export const USER = { name: "user-a", password: "a password that only the tests use" };
export const CONSUMER = { username: "portal", password: "another that only the tests use" };
/** Stands in the dump for the address that the producer had. */
export const PRODUCER_URL = "http://producer.invalid";
export const PRODUCER_SETTINGS = JSON.stringify({
  authentication: { consumers: [{ name: CONSUMER.username, password: CONSUMER.password }] },
});
