/**
 * Makes one payee of two names. Owns merges. History stays under the name that it happened to, and the old name never
 * holds money again.
 */
@NullMarked
package prorata.ledger.merge;

import org.jspecify.annotations.NullMarked;
