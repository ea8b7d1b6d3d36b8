/**
 * Prepaid and promotional money that can be spent on a sale but never paid out. Owns credit_lots and credit_spends.
 * A payee's credits account always equals what remains of their lots.
 */
@NullMarked
package prorata.ledger.credit;

import org.jspecify.annotations.NullMarked;
