/**
 * The connection to Stripe, which its events and its worker share. No bean names a class of Stripe's library, so none is
 * loaded until Stripe is first spoken to. It owns no table, and no key leaves it in a message.
 */
@NullMarked
package prorata.platform.stripe;

import org.jspecify.annotations.NullMarked;
