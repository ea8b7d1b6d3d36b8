/** The gauges that say whether money is waiting for somebody, and whether the disk has room. It also frees work that a wrong clock has stranded. */
@NullMarked
package prorata.operations.monitoring;

import org.jspecify.annotations.NullMarked;
