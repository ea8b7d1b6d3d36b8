/**
 * Signing in with a key. Owns console_sessions, which holds only hashes of the cookies' secrets. Each request looks its
 * key up again, so a session works on every server and ends when the key is revoked.
 */
@NullMarked
package prorata.console.signin;

import org.jspecify.annotations.NullMarked;
