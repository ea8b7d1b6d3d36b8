/**
 * Each payee's part of each sale, reward, clawback and correction. Owns earnings, reserve_draws and the roll-ups
 * earned_to_date and revenue_days. A payee's pending account always equals what is left of their unsettled earnings.
 */
@NullMarked
package prorata.ledger.earning;

import org.jspecify.annotations.NullMarked;
