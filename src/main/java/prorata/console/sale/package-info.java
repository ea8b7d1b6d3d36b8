/** Sales' pages: how each was split, under which rule, and what was clawed back. */
@NullMarked
package prorata.console.sale;

import org.jspecify.annotations.NullMarked;
