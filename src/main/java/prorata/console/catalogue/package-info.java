/** The pages on which items are found and edited, split sheets are sent and fetched, and changes are decided. */
@NullMarked
package prorata.console.catalogue;

import org.jspecify.annotations.NullMarked;
