/**
 * Splits sales under rules. Owns distributions, carries, payee_carries and rule_totals. A sale's parts always sum to it,
 * and a rule's total changes in the transaction of each sale and refund.
 */
@NullMarked
package prorata.ledger.distribution;

import org.jspecify.annotations.NullMarked;
