/**
 * Money on its way to a payee. Owns payouts, retried_payouts and payout_pause. A payee's escrow account always equals their open payouts,
 * and a payout that may have been sent goes back to the payee only on someone's word that it was not.
 */
@NullMarked
package prorata.ledger.payout;

import org.jspecify.annotations.NullMarked;
