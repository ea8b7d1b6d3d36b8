/** The trail behind any amount: the sale, its clawbacks, the journal entry and the account. */
@NullMarked
package prorata.console.sale;

import org.jspecify.annotations.NullMarked;
