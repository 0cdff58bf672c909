import { expect, it } from 'vitest';
import { withExplicitTls } from '../../src/store/connection.js';

const BASE = 'postgres://user:p%3Fss@host/db';

it.each([
  ['', ''],
  ['?sslmode=disable', '?sslmode=disable'],
  ['?sslmode=no-verify', '?sslmode=no-verify'],
  ['?sslmode=prefer', '?sslmode=verify-full'],
  ['?sslmode=require&options=-c%20a%3Db', '?options=-c%20a%3Db&sslmode=verify-full'],
  ['?sslmode=verify-ca&sslrootcert=/my ca.pem', '?sslrootcert=/my ca.pem&sslmode=verify-full'],
  ['?sslmode=require&uselibpqcompat=true', '?sslmode=require&uselibpqcompat=true'],
  ['?sslrootcert=system', '?sslmode=verify-full'],
  // pg takes the last of a repeated parameter.
  ['?sslmode=require&sslmode=disable', '?sslmode=require&sslmode=disable'],
])('never weakens the checks of %j', (given, expected) => {
  expect(withExplicitTls(BASE + given)).toBe(BASE + expected);
});
