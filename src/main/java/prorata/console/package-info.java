/**
 * The operator's pages, rendered on the server from {@code resources/templates}. They call the same services under the
 * same scopes as the API, and hold no business rules of their own.
 */
@NullMarked
package prorata.console;

import org.jspecify.annotations.NullMarked;
