/** Payees' pages. A payee's key opens those of its own payee, and nothing on them names another. */
@NullMarked
package prorata.console.payee;

import org.jspecify.annotations.NullMarked;
