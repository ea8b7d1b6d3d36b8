/**
 * The record of every movement. Owns assets, accounts, entries and postings, and is the only writer of balances. An
 * entry sums to zero, never changes, and carries a hash of itself and the one before.
 */
@NullMarked
package prorata.ledger.journal;

import org.jspecify.annotations.NullMarked;
