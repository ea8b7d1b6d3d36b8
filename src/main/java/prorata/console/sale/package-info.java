/** The pages of sales and refunds: how each was split, under which rule, and what became of it. */
@NullMarked
package prorata.console.sale;

import org.jspecify.annotations.NullMarked;
