/**
 * The built-in worker, which pays by Connect transfers. Each attempt at a payout has one provider key, which is both the
 * transfer's idempotency key and its group.
 *
 * <p>Owns stripe_transfers and stripe_worker. Nothing is sent until every transfer that Stripe has from this ledger is
 * recorded in it, and a payout fails only when Stripe has refused it and has no transfer under its key.
 */
@NullMarked
package prorata.rails.stripe;

import org.jspecify.annotations.NullMarked;
