/** The pages for deals, their charges and recoupments, and shared costs. */
@NullMarked
package prorata.console.deal;

import org.jspecify.annotations.NullMarked;
