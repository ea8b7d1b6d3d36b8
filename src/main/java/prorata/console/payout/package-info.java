/** The pages of payouts and runs, and the ways in which a bank's results come back. */
@NullMarked
package prorata.console.payout;

import org.jspecify.annotations.NullMarked;
