/**
 * Those who earn. Owns payees, paid_out and turnover. Debt is repaid by whatever reaches a payee first, so nobody has
 * both debt and available money in one asset.
 */
@NullMarked
package prorata.ledger.payee;

import org.jspecify.annotations.NullMarked;
