/** The file that PayPal's Payouts page takes. Owns no tables. */
@NullMarked
package prorata.rails.paypal;

import org.jspecify.annotations.NullMarked;
