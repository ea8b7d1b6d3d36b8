/** What every feature stands on: the store, HTTP, access, background work and events. It knows nothing of revenue. */
@NullMarked
package prorata.platform;

import org.jspecify.annotations.NullMarked;
