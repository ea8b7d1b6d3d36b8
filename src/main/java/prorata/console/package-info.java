/**
 * The operator's pages, rendered on the server from {@code resources/templates}. They call the same services under the
 * same scopes as the API, and hold no business rules of their own. A list that a form leads back to is read
 * with {@code store.read}, so that it shows what was just done; the others may come from a replica.
 */
@NullMarked
package prorata.console;

import org.jspecify.annotations.NullMarked;
