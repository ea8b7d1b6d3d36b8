/** The first page: revenue, where the money stands, whether the books are proven and safe, and what needs a person. */
@NullMarked
package prorata.console.overview;

import org.jspecify.annotations.NullMarked;
