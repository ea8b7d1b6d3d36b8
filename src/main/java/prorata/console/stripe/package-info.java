/** What Stripe has sent and been sent. */
@NullMarked
package prorata.console.stripe;

import org.jspecify.annotations.NullMarked;
