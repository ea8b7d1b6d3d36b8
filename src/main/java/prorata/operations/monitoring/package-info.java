/** The gauges that say whether money is waiting for somebody, and whether the disk has room. It only reads. */
@NullMarked
package prorata.operations.monitoring;

import org.jspecify.annotations.NullMarked;
