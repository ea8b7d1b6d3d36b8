/**
 * The business that keeps the ledger, as its statements name it. Owns {@code organisation} and {@code logos}. A logo
 * is never changed or deleted, so its id gives the same picture for ever.
 */
@NullMarked
package prorata.platform.organisation;

import org.jspecify.annotations.NullMarked;
