/** The feed of business changes. Owns events; each is written in its change's transaction, and ids have no gaps. */
@NullMarked
package prorata.platform.events;

import org.jspecify.annotations.NullMarked;
