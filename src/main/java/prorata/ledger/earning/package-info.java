/**
 * Each payee's part of each sale, reward and clawback. Owns earnings and its roll-ups, earned_to_date and revenue_days.
 * A payee's pending account always equals what is left of their unsettled earnings.
 */
@NullMarked
package prorata.ledger.earning;

import org.jspecify.annotations.NullMarked;
