/**
 * The only way to the database. {@link prorata.platform.store.Store} runs writes on one thread, in groups that commit
 * together, and reads on a read-only pool. A {@link prorata.platform.store.Transaction} exists only inside a write.
 */
@NullMarked
package prorata.platform.store;

import org.jspecify.annotations.NullMarked;
