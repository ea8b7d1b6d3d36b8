/** Money held until a deal is done or off. Owns escrows. Each has an account, which holds its amount until it ends, once. */
@NullMarked
package prorata.ledger.escrow;

import org.jspecify.annotations.NullMarked;
