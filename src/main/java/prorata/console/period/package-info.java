/** Leads an operator through a close, sending and paying, and shows a payee their statements and charts. */
@NullMarked
package prorata.console.period;

import org.jspecify.annotations.NullMarked;
