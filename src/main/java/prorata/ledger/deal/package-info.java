/**
 * What a payee owes out of certain earnings alone. Owns deals, deal_charges, costs, deal_earnings, deal_releases and
 * recoupments. After every transaction each deal has recouped its rate of what was earned and not released, up to what was
 * charged; and a payee's deals could together claim no more than the payee has, so a charge never makes debt.
 */
@NullMarked
package prorata.ledger.deal;

import org.jspecify.annotations.NullMarked;
