/** Splits sales under rules. Owns distributions, carries and payee_carries. A sale's parts always sum to it. */
@NullMarked
package prorata.ledger.distribution;

import org.jspecify.annotations.NullMarked;
