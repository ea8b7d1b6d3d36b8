/**
 * Stripe's webhooks. {@code StripeEvents} stores what a signed event says has changed, and queues it. {@code EventWorker}
 * then asks Stripe how that charge stands, and hands its balance transactions to the imports' {@code StripePoster}. So
 * neither the order of events nor their version of Stripe's API matters.
 *
 * <p>Owns stripe_events, stripe_transactions and stripe_skipped_charges. An event leaves the queue in the transaction that
 * posts for it, or when a person dismisses it, and never otherwise.
 */
@NullMarked
package prorata.intake.stripe;

import org.jspecify.annotations.NullMarked;
