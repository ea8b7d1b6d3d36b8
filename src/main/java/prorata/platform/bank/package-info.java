/** Checks and masks bank details. No refusal of it quotes an account number, since refusals reach logs. */
@NullMarked
package prorata.platform.bank;

import org.jspecify.annotations.NullMarked;
